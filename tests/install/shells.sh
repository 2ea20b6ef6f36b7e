#!/usr/bin/env bash
# Completion in a real shell, and the manual page: shells.sh PROGRAM bash|zsh|fish|groff
set -euo pipefail
salvo=$1 shell=$2
command -v "$shell" >/dev/null || { echo "$shell is not installed" && exit 77; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export HOME=$work

fail() {
  echo "$*" >&2
  exit 1
}

if [[ $shell == groff ]]; then
  "$salvo" manual | groff -man -Tascii -P-cbou -ww -rLL=300n >page 2>warnings
  [[ ! -s warnings ]] || fail "$(cat warnings)"
  for command in solve check replay export selftest "generate cvrp" bench speedup survey report \
    irace dimacs; do
    read -ra words <<<"$command"
    sed -En "/^   salvo $command( |\$)/,/^   salvo /p" page >section
    for option in $("$salvo" "${words[@]}" --help | grep -oE '^ {2,10}--[a-z-]+'); do
      grep -qE -- "^ +$option( |\$)" section || fail "the manual lacks $option of $command"
    done
    [[ -s section ]] || fail "the manual lacks $command"
  done
  exit
fi

"$salvo" completion "$shell" >_salvo
touch city.vrp
mkdir bin
ln -s "$salvo" bin/salvo
PATH=$work/bin:$PATH

# Prints the line as it stands after a Tab.
completed() {
  if [[ $shell == fish ]]; then
    # shellcheck disable=SC2016
    word=$(fish --no-config -c 'source _salvo; complete -C $argv[1]' "$1" | cut -f 1)
    echo "${1% *} ${word:-${1##* }}"
    return
  fi
  # Readline and zle need a terminal. Control-A goes to the start of the line, and echo shows it.
  local start='bash --norc -i' setup='source ./_salvo'
  if [[ $shell == zsh ]]; then
    start='zsh -f -i'
    setup="bindkey -e; fpath=($work \$fpath); autoload compinit; compinit -u"
  fi
  rm -f line
  printf '%s\n%s\t\001echo >line \nexit\n' "$setup" "$1" | TERM=vt100 script -qc "$start" /dev/null >log
  cat line
}

[[ $shell == fish ]] || command -v script >/dev/null || { echo "script is not installed" && exit 77; }
while IFS='|' read -r typed rest; do
  found=$(completed "$typed")
  [[ $found == "$typed$rest" ]] || fail "$typed became: $found"
done <<'END'
salvo spe|edup
salvo solve ci|ty.vrp
salvo solve city.vrp --time-l|imit
salvo solve city.vrp --backend sc|alar
salvo solve city.vrp --initial ci|ty.vrp
salvo solve city.vrp --seed ci|
salvo generate cvrp --cust|omers
salvo bench-t|
END
