# What the libraries link. Read by the build and by the installed package alike.
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(pugixml REQUIRED)
find_package(yaml-cpp REQUIRED)
# Debian ships no CMake package for these two.
find_package(PkgConfig REQUIRED)
pkg_check_modules(SLATM_Z3 REQUIRED IMPORTED_TARGET GLOBAL z3)
pkg_check_modules(SLATM_GMP REQUIRED IMPORTED_TARGET GLOBAL gmpxx)
