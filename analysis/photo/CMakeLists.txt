screenproof_library(photo LAYERS core standards io screen LIBRARIES Eigen3::Eigen OpenCV::imgproc OpenCV::core)
