# The flags of this project's own targets. A parent project's targets do not get them.
if(MSVC)
  # The sources are UTF-8, QGIS's headers need the conforming mode, and a unity build has many sections.
  add_compile_options(/utf-8 /permissive- /Zc:__cplusplus /bigobj /W3 $<$<BOOL:${FACILITYCOVER_WERROR}>:/WX>)
  # These would warn of GCC's pragmas, and of each narrowing, which -Wall and -Wextra let pass.
  add_compile_options(/wd4068 /wd4244 /wd4267 /wd4305)
else()
  # QGIS's headers are too long for GCC's check of indentation, and clang-tidy makes the same one.
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-misleading-indentation
                      $<$<BOOL:${FACILITYCOVER_WERROR}>:-Werror>)
endif()
if(WIN32)
  add_compile_definitions(NOMINMAX _USE_MATH_DEFINES _CRT_SECURE_NO_WARNINGS)
endif()
if(MINGW)
  add_compile_options(-Wa,-mbig-obj)
endif()
if(FACILITYCOVER_SANITIZE)
  add_compile_options(-fsanitize=${FACILITYCOVER_SANITIZE} -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=${FACILITYCOVER_SANITIZE})
endif()
