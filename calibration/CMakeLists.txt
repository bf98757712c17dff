screenproof_library(calibration LAYERS core standards io photo photometry
  LIBRARIES Eigen3::Eigen OpenCV::imgproc OpenCV::core)
