// What the loader reads from a module's file before it runs any of its code. Thorn authors never use it.
#pragma once

#include <blackthorn/module.hpp>
#include <cstdint>

#define BLACKTHORN_STAMP_MARK "\177Blackthorn\001stamp"

namespace blackthorn::module {

// This layout is the same for every ABI. The defaults describe the compilation that includes this header.
struct Stamp {
  char mark[20] = BLACKTHORN_STAMP_MARK;
  std::uint32_t checksum = 0;  // filled in after linking
  std::uint32_t abi = BLACKTHORN_ABI_VERSION;

  char standard_library[32] =
#if defined(_LIBCPP_VERSION)
      "libc++";
#elif defined(_GLIBCXX_DEBUG)
      "libstdc++ in debug mode";
#elif !_GLIBCXX_USE_CXX11_ABI
      "libstdc++ with old strings";
#else
      "libstdc++";
#endif

  char instructions[256] =
      ""
#ifdef __SSE3__
      " sse3"
#endif
#ifdef __SSSE3__
      " ssse3"
#endif
#ifdef __SSE4_2__
      " sse4.2"
#endif
#ifdef __SSE4A__
      " sse4a"
#endif
#ifdef __AVX__
      " avx"
#endif
#ifdef __AVX2__
      " avx2"
#endif
#ifdef __BMI2__
      " bmi2"
#endif
#ifdef __FMA__
      " fma"
#endif
#ifdef __FMA4__
      " fma4"
#endif
#ifdef __AVX512F__
      " avx512f"
#endif
#ifdef __AVX512BW__
      " avx512bw"
#endif
#ifdef __AVX512DQ__
      " avx512dq"
#endif
#ifdef __AVX512VL__
      " avx512vl"
#endif
#ifdef __AVX512ER__
      " avx512er"
#endif
#ifdef __AVX512VBMI__
      " avx512vbmi"
#endif
#ifdef __AVX512VBMI2__
      " avx512vbmi2"
#endif
      ;
};

}  // namespace blackthorn::module
