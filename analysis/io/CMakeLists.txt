screenproof_library(io LAYERS core standards
  LIBRARIES JPEG::JPEG LibRaw::raw_r nlohmann_json::nlohmann_json OpenSSL::Crypto PkgConfig::Exiv2
            PkgConfig::SndFile PNG::PNG TBB::tbb TIFF::TIFF)
target_compile_definitions(screenproof_io PRIVATE OPENSSL_SUPPRESS_DEPRECATED)
