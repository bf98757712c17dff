screenproof_library(photo LAYERS core standards io LIBRARIES Eigen3::Eigen OpenCV::imgproc OpenCV::core)
