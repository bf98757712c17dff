screenproof_library(screen LAYERS core LIBRARIES Eigen3::Eigen OpenCV::imgproc OpenCV::core)
