# In the order of the layers: each uses only those before it.
foreach(layer core fourier linear quadrature transform nystrom solver expression input output cli)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${layer}/CMakeLists.txt)
    add_subdirectory(${layer})
  endif()
endforeach()
