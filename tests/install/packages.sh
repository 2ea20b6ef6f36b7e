#!/usr/bin/env bash
# What a build installs works by itself: packages.sh BUILD prefix|archive|debian CMAKE [COMPILER]
set -euo pipefail
build=$1 kind=$2 cmake=$3 compiler=${4:-c++}
source=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
prefix="$work/moved here"

fail() {
  echo "$*" >&2
  exit 1
}

pack() {
  "$(dirname "$cmake")/cpack" --config "$build/CPackConfig.cmake" -G "$1" -B "$work/packed" \
    -D CPACK_ARCHIVE_COMPRESSION_LEVEL=1 -D CPACK_DEBIAN_COMPRESSION_LEVEL=1
}

case $kind in
  prefix)
    "$cmake" --install "$build" --prefix first >/dev/null
    mv first "$prefix"
    ;;
  archive)
    pack TGZ
    mkdir "$prefix"
    tar -xzf packed/salvo-*.tar.gz -C "$prefix" --strip-components=1
    ;;
  debian)
    command -v dpkg-deb >/dev/null || { echo "dpkg-deb is not installed" && exit 77; }
    pack DEB
    [[ $(dpkg-deb --field packed/salvo_*.deb Depends) == *libc6* ]] || fail "it has no dependencies"
    dpkg-deb --extract packed/salvo_*.deb root
    mv root/usr "$prefix"
    ;;
esac

# Nothing may be loaded from the checkout or from conda's environment, or be looked for there.
for file in "$prefix/bin/salvo" "$prefix/lib/libsalvo.so" "$prefix"/lib/salvo/libsalvo-*; do
  env -i LD_DEBUG=libs "$(command -v ldd)" "$file" >loaded 2>&1
  if grep -F -e "$source/" -e "$build/" -e "not found" loaded; then fail "$file is not alone"; fi
  [[ -d $prefix/lib/salvo/runtime ]] || continue
  if grep -E '=> /' loaded | grep -vF "$prefix" | grep -vE 'lib(c|m|dl|rt|pthread|tinfo)\.so'; then
    fail "$file needs more than the C library"
  fi
  if readelf -d "$file" | grep -E 'R(UN)?PATH.*(\[|:)/'; then fail "$file names a fixed folder"; fi
done
for file in "$prefix/bin/salvo" "$prefix/lib/libsalvo.so" "$prefix"/lib/salvo/libsalvo-commands-*; do
  if readelf -SW "$file" | grep nv_fatbin; then fail "$file has its own copy of the kernels"; fi
done
# An empty entry in a search path means the current folder.
for file in "$build/salvo" "$build"/staged/{bin/salvo,lib/libsalvo.so,lib/salvo/*.so} "$prefix/bin/salvo"; do
  if readelf -d "$file" | grep -E 'PATH.*(\[:|::|:\])'; then fail "$file searches the current folder"; fi
done
if [[ -d $prefix/lib/salvo/runtime ]]; then
  for package in libstdcxx libzip uchardet libiconv libutf8proc openssl cli11; do
    grep -q "^$package " "$prefix/share/doc/salvo/licences/README" || fail "$package is not listed"
  done
fi
for file in man/man1/salvo.1 bash-completion/completions/salvo.bash zsh/site-functions/_salvo \
  fish/vendor_completions.d/salvo.fish doc/salvo/LICENSE doc/salvo/docs/commands.md \
  doc/salvo/instances/cvrp-200.vrp; do
  [[ -s $prefix/share/$file ]] || fail "share/$file is missing"
done

# Freight calls HiGHS, where the build has it.
for generator in "cvrp --customers 30" "vap-carrier --terminals 5 --types 4 --vehicles 8 --loads 20"; do
  read -ra words <<<"$generator"
  env -i "$prefix/bin/salvo" generate "${words[@]}" | gzip >instance.gz
  env -i "$prefix/bin/salvo" solve instance.gz --iterations 20 --quiet --output result.json
  env -i "$prefix/bin/salvo" check instance.gz result.json
done
[[ $kind == prefix ]] || exit 0

exported=$(nm -DC --defined-only "$prefix/lib/libsalvo.so")
if grep -v 'salvo::' <<<"$exported"; then fail "the library exports what is not its own"; fi
for function in solve solve_text solve_input render save check replay routing::solve; do
  grep -qE "salvo::${function}[[(]" <<<"$exported" || fail "the library lacks $function"
done
if nm -D --undefined-only "$prefix/lib/libsalvo.so" "$prefix"/lib/salvo/libsalvo-kernels-* |
  grep -wE '_?exit|quick_exit|signal'; then
  fail "the library can exit, or install a handler"
fi

# The system's compiler is what a user has, and is usually not the one that built salvo.
command -v "$compiler" >/dev/null || fail "there is no $compiler"
cp -r "$prefix/share/doc/salvo/examples/embedding" example
"$cmake" -S example -B example/build -G Ninja "-DCMAKE_PREFIX_PATH=$prefix" \
  "-DCMAKE_CXX_COMPILER=$compiler" "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror"
"$cmake" --build example/build
env -i example/build/deliveries | tee printed
grep -q ' after ' printed || fail "there was no progress"
grep -q 'stopped by signal' printed || fail "the stop token did not end the search"
[[ $(sed -n 's/^van: //p' printed | tr ' ' '\n' | sort -n) == $(seq 0 23) ]] ||
  fail "the vans do not visit each shop once"
