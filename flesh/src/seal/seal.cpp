#include "seal/seal.hpp"

#include <elf.h>
#include <fmt/format.h>

#include <blackthorn/stamp.hpp>
#include <boost/crc.hpp>
#include <cstring>
#include <fstream>

#include "text/names.hpp"

#ifdef __x86_64__
#include <cpuid.h>
#endif

namespace blackthorn {

namespace {

using module::Stamp;

class ModuleFile {
 public:
  explicit ModuleFile(const std::filesystem::path& file) {
    constexpr std::uintmax_t largest = 1U << 31;
    std::error_code error;
    const auto size = file_size(file, error);
    if (error) throw std::runtime_error(error.message());
    if (size > largest) throw std::runtime_error("it is too large to be a thorn");
    bytes_.resize(size);
    if (!std::ifstream(file, std::ios::binary).read(bytes_.data(), std::ssize(bytes_)))
      throw std::runtime_error("it cannot be read");
    if (!bytes_.starts_with(ELFMAG)) throw std::runtime_error("it is corrupt, or not a shared library");

    header_ = read<Elf64_Ehdr>(0);
    for (std::size_t n = 0; n < header_.e_phnum; ++n) {
      segments_.push_back(read<Elf64_Phdr>(header_.e_phoff + n * sizeof(Elf64_Phdr)));
      require_range(segments_.back().p_offset, segments_.back().p_filesz);
    }
    stamp_offset_ = find_stamp();
    stamp_ = read<Stamp>(stamp_offset_);
    // The sum leaves out itself, and the header's note of the section table, which strip rewrites.
    std::memset(&bytes_[checksum_offset()], 0, sizeof(stamp_.checksum));
    std::memset(&bytes_[offsetof(Elf64_Ehdr, e_shoff)], 0, sizeof(header_.e_shoff));
    std::memset(&bytes_[offsetof(Elf64_Ehdr, e_shentsize)], 0, sizeof(header_) - offsetof(Elf64_Ehdr, e_shentsize));
  }

  const Stamp& stamp() const { return stamp_; }
  std::size_t checksum_offset() const { return stamp_offset_ + offsetof(Stamp, checksum); }

  // The first segment holds the file's header and the table of segments.
  std::uint32_t checksum() const {
    boost::crc_32_type sum;
    for (const auto& segment : segments_)
      if (segment.p_type == PT_LOAD) sum.process_bytes(bytes_.data() + segment.p_offset, segment.p_filesz);
    return sum.checksum();
  }

 private:
  void require_range(std::size_t offset, std::size_t size) const {
    if (offset > bytes_.size() || size > bytes_.size() - offset)
      throw std::runtime_error("it is corrupt: the file is cut short; build or install it again");
  }

  template <class T> T read(std::size_t offset) const {
    require_range(offset, sizeof(T));
    T value;
    std::memcpy(&value, bytes_.data() + offset, sizeof(T));
    return value;
  }

  std::size_t find_stamp() const {
    for (const auto& segment : segments_) {
      const auto found =
          std::string_view(bytes_).substr(segment.p_offset, segment.p_filesz).find(BLACKTHORN_STAMP_MARK);
      if (segment.p_type == PT_LOAD && found != std::string_view::npos) return segment.p_offset + found;
    }
    throw std::runtime_error("it is corrupt, or was not built by blackthorn_add_thorn()");
  }

  std::string bytes_;
  Elf64_Ehdr header_{};
  std::vector<Elf64_Phdr> segments_;
  std::size_t stamp_offset_ = 0;
  Stamp stamp_;
};

template <std::size_t N> std::string_view text_of(const char (&field)[N]) { return {field, strnlen(field, N)}; }

bool processor_has([[maybe_unused]] std::string_view extension) {
#ifdef __x86_64__
  // Newer compilers have forgotten the Xeon Phi.
  constexpr unsigned avx512er_bit = 1U << 27;
  if (unsigned a = 0, b = 0, c = 0, d = 0; extension == "avx512er")
    return __get_cpuid_count(7, 0, &a, &b, &c, &d) != 0 && (b & avx512er_bit) != 0;
// The built-in function takes only a literal.
#define HAS(name) (extension == (name) && __builtin_cpu_supports(name))
  // valgrind hides sse4a. GCC emits it only for its intrinsics, and the build forbids it to Clang.
  return extension == "sse4a" || HAS("sse3") || HAS("ssse3") || HAS("sse4.2") || HAS("avx") || HAS("avx2") ||
         HAS("bmi2") || HAS("fma") || HAS("fma4") || HAS("avx512f") || HAS("avx512bw") || HAS("avx512dq") ||
         HAS("avx512vl") || HAS("avx512vbmi") || HAS("avx512vbmi2");
#undef HAS
#else
  return false;
#endif
}

}  // namespace

void seal_module(const std::filesystem::path& file) {
  const ModuleFile module(file);
  const auto checksum = module.checksum();
  std::fstream stream(file, std::ios::binary | std::ios::in | std::ios::out);
  stream.seekp(static_cast<std::streamoff>(module.checksum_offset()));
  if (!stream.write(reinterpret_cast<const char*>(&checksum), sizeof(checksum)).flush())
    throw std::runtime_error("it cannot be written");
}

Seal examine_module(const std::filesystem::path& file) {
  const ModuleFile module(file);
  const Stamp& theirs = module.stamp();
  const Stamp ours;
  if (theirs.checksum != module.checksum())
    throw std::runtime_error("it is corrupt: its checksum is wrong; build or install it again");
  if (theirs.abi != ours.abi || text_of(theirs.standard_library) != text_of(ours.standard_library))
    throw std::runtime_error(fmt::format("it was built for ABI {} ({}), but this program has ABI {} ({}); rebuild it",
                                         theirs.abi, text_of(theirs.standard_library), ours.abi,
                                         text_of(ours.standard_library)));

  Seal seal{theirs.checksum, split_words(text_of(theirs.instructions))};
  auto lacking = seal.instructions;
  std::erase_if(lacking, processor_has);
  if (!lacking.empty())
    throw std::runtime_error(fmt::format(
        "it uses instructions that this processor lacks ({}); build it here, or with a lower BLACKTHORN_ARCH",
        join(lacking)));
  return seal;
}

}  // namespace blackthorn
