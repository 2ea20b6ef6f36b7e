// What the library throws.
#pragma once

#include <stdexcept>

namespace salvo {

/// A wrong option or an unreadable input. The message names the file, the line and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The backend that was asked for cannot run.
class BackendError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace salvo
