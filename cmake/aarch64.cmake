# A toolchain file for 64-bit ARM, with Debian's cross compiler. CMAKE_SYSROOT is a folder of
# unpacked arm64 packages, such as scripts/test-arm.sh makes. Programs run under qemu-user.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
foreach(kind INCLUDE LIBRARY PACKAGE)
  set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()

# Unpacked packages lack the links that put BLAS and LAPACK on the search path.
set(folder ${CMAKE_SYSROOT}/usr/lib/aarch64-linux-gnu)
set(search_path ${folder}:${folder}/blas:${folder}/lapack:${CMAKE_SYSROOT}/lib/aarch64-linux-gnu)
set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,-rpath-link,${search_path})
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L ${CMAKE_SYSROOT} -E LD_LIBRARY_PATH=${search_path})

# GCC notes a change of calling convention in its version 10, which concerns no one here.
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)
