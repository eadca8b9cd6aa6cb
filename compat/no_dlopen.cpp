// OpenCV's core can look for an OpenCL driver. A static program must load no library, since that
// would bring a second, different C library with it. The linker sends dlopen() here instead.
extern "C" void* __wrap_dlopen(const char* /*file*/, int /*mode*/) {
  return nullptr;
}
