screenproof_library(photometry LAYERS core standards io photo waveform LIBRARIES Eigen3::Eigen)
