// cakernel.ccl, which Kranc writes for GPU kernels. Only a syntax check reads it.
#pragma once

#include "ccl/grammar/tokens.hpp"

namespace blackthorn::ccl::grammar::cakernel {

struct variables : seq<key<"CCTK_CUDA_KERNEL_VARIABLE", "CCTK_CUDA_KERNEL_PARAMETER">, star<tag>, symbol<"{">,
                       list<word, symbol<",">>, symbol<"}">, quoted> {};
struct kernel : seq<key<"CCTK_CUDA_KERNEL">, word, star<tag>, symbol<"{">, star<variables>, symbol<"}">> {};

struct file : seq<star<kernel>, end_of_file> {};

}  // namespace blackthorn::ccl::grammar::cakernel
