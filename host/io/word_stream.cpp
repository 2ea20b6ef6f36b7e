#include "host/io/word_stream.h"

#include <fmt/format.h>

#include <algorithm>

namespace salvo {
namespace {

bool separates(char c) { return static_cast<unsigned char>(c) <= ' '; }

}  // namespace

void WordStream::skip_blanks() {
  int line = line_;
  while (!rest_.empty()) {
    if (separates(rest_[0])) {
      line += rest_[0] == '\n' ? 1 : 0;
      rest_.remove_prefix(1);
    } else if (rest_[0] == '#' || rest_.starts_with("//")) {
      skip_line();
    } else {
      line_ = line;
      return;
    }
  }
}

void WordStream::skip_line() { rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size())); }

std::string_view WordStream::peek() {
  skip_blanks();
  return {rest_.begin(), std::ranges::find_if(rest_, separates)};
}

std::string_view WordStream::next() {
  const std::string_view word = peek();
  rest_.remove_prefix(word.size());
  return word;
}

int WordStream::integer(std::string_view what, int low, int high) {
  skip_blanks();
  // Millions of plain numbers take this path.
  int value = 0;
  size_t digits = 0;
  for (; digits < std::min<size_t>(rest_.size(), 9); ++digits) {
    if (rest_[digits] < '0' || rest_[digits] > '9') break;
    value = 10 * value + (rest_[digits] - '0');
  }
  if (digits < rest_.size() && separates(rest_[digits]) && value >= low && value <= high) {
    rest_.remove_prefix(digits);
    return value;
  }
  const std::string_view word = next();
  if (word.empty()) file_.fail(line_, fmt::format("the file ends where {} should follow", what));
  return file_.integer(line_, word, what, low, high);
}

}  // namespace salvo
