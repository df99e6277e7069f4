// What the library needs to know of the process that it is loaded into.
#pragma once

namespace csie {

/// Whether this process was made by fork() and has not called exec() since. On Linux that includes
/// a fork made before the library was loaded.
bool is_forked_child();

/// Makes dlclose() leave this code in memory, and the libraries that it links. Call it once FFTW or
/// a thread holds a pointer into them.
void stay_loaded();

}  // namespace csie
