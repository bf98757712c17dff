screenproof_library(standards LAYERS core)
