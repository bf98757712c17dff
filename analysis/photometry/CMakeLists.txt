screenproof_library(photometry LAYERS core standards io screen waveform LIBRARIES Eigen3::Eigen)
