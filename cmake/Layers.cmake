# Warnings for the project's own code.
function(slatm_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
    $<$<BOOL:${SLATM_WERROR}>:-Werror>
    # GCC 12 reports these inside libstdc++'s string and optional code (GCC bugs 105329, 80635).
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>)
endfunction()

# slatm_layer(NAME [INTERNAL] [PUBLIC libs...] [PRIVATE libs...])
#
# Makes the library slatm::NAME from the calling directory. Its headers are visible as
# "slatm/NAME/..." through an include directory of its own, so code that includes a layer which it
# does not link fails to compile. An INTERNAL layer is not installed.
function(slatm_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "INTERNAL" "" "PUBLIC;PRIVATE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  set(root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${root}/slatm)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/slatm/${name} SYMBOLIC)

  add_library(slatm_${name} STATIC ${sources})
  add_library(slatm::${name} ALIAS slatm_${name})
  set_target_properties(slatm_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_features(slatm_${name} PUBLIC cxx_std_20)
  target_compile_options(slatm_${name} PRIVATE -fno-semantic-interposition)
  target_include_directories(slatm_${name} PUBLIC
    $<BUILD_INTERFACE:${root}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(slatm_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE} fmt::fmt)
  slatm_warnings(slatm_${name})

  if(NOT ARG_INTERNAL)
    install(TARGETS slatm_${name} EXPORT slatm)
    install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/slatm/${name}
      FILES_MATCHING PATTERN "*.hpp" PATTERN "detail" EXCLUDE)
  endif()
endfunction()
