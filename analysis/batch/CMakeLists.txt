screenproof_library(batch LAYERS core standards io screen photo)
