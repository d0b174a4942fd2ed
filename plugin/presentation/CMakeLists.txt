# How results look: layer styles, readable figures and the HTML report.
add_library(facilitycover_presentation STATIC
  change_section.cpp
  chart.cpp
  count_curve.cpp
  cover_figures.cpp
  goal_figures.cpp
  html.cpp
  layer_style.cpp
  map_view.cpp
  readable.cpp
  report.cpp
  report_map.cpp
  report_sections.cpp
  resources.cpp
  rules_map.cpp
  service_map.cpp
  service_sketch.cpp
  site_colours.cpp
  site_renderer.cpp
  site_table.cpp
  sketch.cpp
  strokes.cpp
  trip_curve.cpp
  trip_profile.cpp
  ${PROJECT_SOURCE_DIR}/metadata/facilitycover.qrc)
# As one unit, because reading QGIS's headers takes longer than all the rest.
set_target_properties(facilitycover_presentation PROPERTIES
  AUTORCC ON UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 CXX_VISIBILITY_PRESET hidden)
target_include_directories(facilitycover_presentation PUBLIC ${PROJECT_SOURCE_DIR}/plugin)
target_link_libraries(facilitycover_presentation PUBLIC facilitycover::core QGIS::Core PRIVATE PROJ::proj)
target_compile_definitions(facilitycover_presentation PRIVATE FACILITYCOVER_VERSION="${PROJECT_VERSION}")
