# swarf_embed(TARGET FOLDER NAME) compiles every file under FOLDER into TARGET, so that the program runs
# from anywhere. It defines, in the namespace swarf::embedded,
#   const std::map<std::string_view, std::string_view>& NAME();  // relative path -> contents
if(CMAKE_SCRIPT_MODE_FILE)
  file(GLOB_RECURSE files RELATIVE ${FOLDER} ${FOLDER}/*)
  set(rows "")
  foreach(file IN LISTS files)
    file(READ ${FOLDER}/${file} hex HEX)
    file(SIZE ${FOLDER}/${file} size)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
    string(APPEND rows "    {\"${file}\", {\"${bytes}\", ${size}}},\n")
  endforeach()
  file(WRITE ${OUTPUT} "#include <map>\n#include <string_view>\nnamespace swarf::embedded {\n"
    "const std::map<std::string_view, std::string_view>& ${NAME}() {\n"
    "  static const std::map<std::string_view, std::string_view> files{\n${rows}  };\n"
    "  return files;\n}\n}\n")
  return()
endif()

function(swarf_embed target folder name)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/embedded_${name}.cpp)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${folder} -DNAME=${name} -DOUTPUT=${output}
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${files} ${CMAKE_CURRENT_FUNCTION_LIST_FILE} COMMENT "Embedding ${name}")
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()
