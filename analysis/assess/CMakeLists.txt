screenproof_library(assess LAYERS core standards io screen photo waveform photometry batch)
