#pragma once

#include <stdexcept>
#include <string>

namespace screenproof {

// Everything that we throw on purpose. It ends a command with the verdict `error`, and what() is shown to the
// user. A measurement that ran but cannot be trusted is no exception: it is a check with Status::invalid.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class UsageError : public Error {
 public:
  using Error::Error;
};

class InputError : public Error {
 public:
  InputError(const std::string& file, const std::string& cause) : Error(file + ": " + cause) {}
};

class OutputError : public Error {
 public:
  OutputError(const std::string& file, const std::string& cause) : Error("cannot write " + file + ": " + cause) {}
};

class DeviceError : public Error {
 public:
  using Error::Error;
};

}  // namespace screenproof
