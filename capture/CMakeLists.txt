screenproof_library(capture LAYERS core standards io photo photometry waveform calibration
  LIBRARIES Eigen3::Eigen OpenCV::imgproc OpenCV::core PkgConfig::SndFile TBB::tbb TIFF::TIFF)
