screenproof_library(waveform LAYERS core standards io LIBRARIES Eigen3::Eigen OpenCV::core)
