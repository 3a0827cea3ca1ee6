# Joins FILES (the HTML, then style sheets and scripts) into one page, as a C++ function in OUTPUT.
list(POP_FRONT FILES html)
file(READ ${html} page)
set(css "")
set(js "")
foreach(path IN LISTS FILES)
  file(READ ${path} content)
  cmake_path(GET path EXTENSION kind)
  string(SUBSTRING ${kind} 1 -1 kind)
  string(APPEND ${kind} "${content}")
endforeach()
string(REPLACE "/*STYLE*/" "${css}" page "${page}")
string(REPLACE "/*SCRIPT*/" "${js}" page "${page}")
file(WRITE ${OUTPUT} "#include \"slatm/cli/render/page.hpp\"
#pragma GCC diagnostic ignored \"-Woverlength-strings\"
std::string_view slatm::page_template() { return R\"slatm(${page})slatm\"; }\n")
