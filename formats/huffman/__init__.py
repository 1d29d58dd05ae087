"""One tree type, one decoder, one encoder, and a small module per way of storing a tree."""
