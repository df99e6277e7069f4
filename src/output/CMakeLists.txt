find_package(nlohmann_json 3 REQUIRED)

csie_layer(output
  SOURCES
    stream.cpp numbers.cpp points.cpp csv.cpp json.cpp text.cpp
    axis.cpp figure.cpp html.cpp svg.cpp
    convergence_figures.cpp quadrature_result.cpp solve_figures.cpp solve_result.cpp
    contour_figure.cpp contour_view.cpp solution_graphs.cpp sweep_result.cpp
    spectrum_result.cpp transform_figures.cpp transform_line_figures.cpp transform_result.cpp
  USES spectrum
  LIBRARIES nlohmann_json::nlohmann_json)
# These files share heavy headers, which are then read once.
set_target_properties(csie_output_objects PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

# The report carries its style sheet.
file(READ report.css report_css)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report.css)
configure_file(report_style.hpp.in generated/output/report_style.hpp @ONLY)
target_include_directories(csie_output_objects PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
