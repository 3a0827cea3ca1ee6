cmake_minimum_required(VERSION 3.21)
project(slatm VERSION 1.0.0 LANGUAGES CXX
  DESCRIPTION "An executable 2-EXPTIME-hardness proof for separation logic entailment")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

option(SLATM_PROGRAM "Build the slatm program as well as the libraries" ${PROJECT_IS_TOP_LEVEL})
option(SLATM_TESTS "Build the tests" OFF)
option(SLATM_BENCHMARKS "Build the benchmarks" OFF)
option(SLATM_FUZZERS "Build the libFuzzer targets (needs Clang)" OFF)
option(SLATM_WERROR "Treat warnings as errors" OFF)

include(GNUInstallDirs)
include(cmake/Layers.cmake)
include(cmake/slatmDependencies.cmake)

# Each layer may use only those above it in this list.
add_subdirectory(core/support)
add_subdirectory(core/logic)
add_subdirectory(core/machine)
add_subdirectory(core/reduction)
add_subdirectory(enumerator)
add_subdirectory(solver_bridge)
add_subdirectory(harness)
if(SLATM_PROGRAM)
  add_subdirectory(cli)
endif()

if(SLATM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SLATM_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
include(cmake/Packaging.cmake)
