# libFuzzer targets for the three readers. docs/architecture.md says how to run them.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES Clang)
  message(FATAL_ERROR "The fuzzers need Clang: configure with -DCMAKE_CXX_COMPILER=clang++.")
endif()

foreach(reader expression problem samples)
  add_executable(fuzz_${reader} ${reader}.cpp)
  target_link_libraries(fuzz_${reader} PRIVATE csie_input)
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
endforeach()
