find_package(GDAL CONFIG REQUIRED)
add_executable(cover_bench cover_bench.cpp)
target_link_libraries(cover_bench PRIVATE facilitycover::core GDAL::GDAL)
