"""DOS executables and the packers that wrap them."""
