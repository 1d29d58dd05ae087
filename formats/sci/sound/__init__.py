"""SCI's music, instrument banks and recorded sound."""
