# Every build compiles it, so that it cannot rot; ./dev fuzz links it with libFuzzer.
add_library(reader_fuzz OBJECT reader_fuzz.cpp)
target_link_libraries(reader_fuzz PUBLIC facilitycover_reading)
set_target_properties(reader_fuzz PROPERTIES AUTOMOC OFF)
if(FACILITYCOVER_SANITIZE MATCHES fuzzer)
  add_executable(reader_fuzzer $<TARGET_OBJECTS:reader_fuzz>)
  target_link_libraries(reader_fuzzer PRIVATE facilitycover_reading)
  target_link_options(reader_fuzzer PRIVATE -fsanitize=fuzzer)
endif()
