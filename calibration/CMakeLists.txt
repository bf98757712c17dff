screenproof_library(calibration LAYERS core standards io screen photometry
  LIBRARIES Eigen3::Eigen OpenCV::imgproc OpenCV::core)
