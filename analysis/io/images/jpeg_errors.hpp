#pragma once

#include <array>
#include <cstdio>
// libjpeg needs <cstdio> first.
#include <jpeglib.h>

#include <csetjmp>

namespace screenproof {

// libjpeg is C, so its errors leave by longjmp, to a frame that owns nothing made after its setjmp.
struct JpegErrors : jpeg_error_mgr {
  std::jmp_buf way_out;
  std::array<char, JMSG_LENGTH_MAX> cause{};

  JpegErrors() {
    jpeg_std_error(this);
    error_exit = leave;
  }

  [[noreturn]] static void leave(j_common_ptr codec) {
    auto* errors = static_cast<JpegErrors*>(codec->err);
    errors->format_message(codec, errors->cause.data());
    std::longjmp(errors->way_out, 1);
  }
};

}  // namespace screenproof
