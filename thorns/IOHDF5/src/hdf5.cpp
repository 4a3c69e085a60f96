#include "hdf5.hpp"

#include <stdexcept>

namespace IOHDF5 {
namespace {

std::vector<hsize_t> slowest_first(const std::vector<int>& axes, const auto& along) {
  std::vector<hsize_t> numbers;
  for (const int axis : axes) numbers.insert(numbers.begin(), along(axis));
  return numbers;
}

Handle simple_space(const std::vector<hsize_t>& dimensions) {
  return Handle(H5Screate_simple(static_cast<int>(dimensions.size()), dimensions.data(), nullptr));
}

void write_attribute(hid_t owner, const char* name, hid_t type, const std::vector<hsize_t>& dimensions,
                     const void* data) {
  const Handle attribute(H5Acreate2(owner, name, type, simple_space(dimensions), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, data));
}

Handle open_to_read(const std::filesystem::path& path) {
  const Handle access = file_access_list();
  return Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
}

}  // namespace

std::string hdf5_error() {
  std::string cause;
  const auto keep_innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);

  // The system's own message is buried among buffer addresses and offsets.
  constexpr std::string_view label = "error message = '";
  if (const std::size_t start = cause.find(label); start != std::string::npos) {
    cause.erase(0, start + label.size());
    cause = cause.substr(0, cause.find('\''));
  }
  return cause.empty() ? "HDF5 gives no cause" : cause;
}

hid_t checked(hid_t result) {
  if (result < 0) throw std::runtime_error(hdf5_error());
  return result;
}

std::vector<hsize_t> Shape::dimensions() const {
  return slowest_first(axes, [&](int axis) { return box.extent(axis); });
}

Handle Shape::file_space(std::span<const blackthorn::Box> parts) const {
  Handle space = simple_space(dimensions());
  checked(H5Sselect_none(space));
  for (const blackthorn::Box& part : parts) {
    if (part.empty()) continue;
    const auto start = slowest_first(axes, [&](int axis) { return part.begin[axis] - box.begin[axis]; });
    const auto count = Shape{part, axes}.dimensions();
    checked(H5Sselect_hyperslab(space, H5S_SELECT_OR, start.data(), nullptr, count.data(), nullptr));
  }
  return space;
}

Handle Shape::memory_space(std::span<const blackthorn::Box> parts) const {
  hsize_t size = 0;
  for (const blackthorn::Box& part : parts) size += part.size();
  if (size == 0) return file_space({});
  // HDF5 is quicker if both spaces have one shape.
  return simple_space(parts.size() == 1 ? Shape{parts[0], axes}.dimensions() : std::vector{size});
}

Handle file_access_list() {
  // HDF5's handler at exit crashes on a file that could not be closed.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle list(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERSION_GE(1, 10, 7))
  // Otherwise someone who is plotting a file would end the run.
  checked(H5Pset_file_locking(list, false, true));
#endif
  return list;
}

Handle fixed_string_type(std::size_t length) {
  Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, length + 1));
  return type;
}

void set_attribute(hid_t owner, const char* name, int value) {
  write_attribute(owner, name, H5T_NATIVE_INT, {}, &value);
}

void set_attribute(hid_t owner, const char* name, double value) {
  write_attribute(owner, name, H5T_NATIVE_DOUBLE, {}, &value);
}

void set_attribute(hid_t owner, const char* name, const std::string& value) {
  write_attribute(owner, name, fixed_string_type(value.size()), {}, value.c_str());
}

void set_attribute(hid_t owner, const char* name, const std::vector<int>& values) {
  write_attribute(owner, name, H5T_NATIVE_INT, {values.size()}, values.data());
}

void set_attribute(hid_t owner, const char* name, const std::vector<double>& values) {
  write_attribute(owner, name, H5T_NATIVE_DOUBLE, {values.size()}, values.data());
}

Reader::Reader(const std::filesystem::path& path) : file_(open_to_read(path)) {}

bool Reader::has(const std::string& dataset) const {
  return checked(H5Lexists(file_, dataset.c_str(), H5P_DEFAULT)) > 0;
}

int Reader::integer_attribute(const char* name) const {
  const Handle attribute(H5Aopen(file_, name, H5P_DEFAULT));
  if (H5Aget_storage_size(attribute) != sizeof(int))
    throw std::runtime_error(std::string(name) + " is not one integer");
  int value = 0;
  checked(H5Aread(attribute, H5T_NATIVE_INT, &value));
  return value;
}

std::string Reader::text(const char* dataset) const {
  const Handle data(H5Dopen2(file_, dataset, H5P_DEFAULT));
  const Handle type(H5Dget_type(data)), space(H5Dget_space(data));
  if (H5Tget_class(type) != H5T_STRING || H5Tis_variable_str(type) != 0 || H5Sget_simple_extent_npoints(space) != 1)
    throw std::runtime_error(std::string(dataset) + " is not one string of fixed length");
  std::string text(H5Tget_size(type), '\0');
  checked(H5Dread(data, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, text.data()));
  return text.substr(0, text.find('\0'));
}

void Reader::read(const std::string& dataset, const Shape& shape, const blackthorn::Box& part,
                  std::vector<double>& values) const {
  if (H5Lexists(file_, dataset.c_str(), H5P_DEFAULT) == 0) throw std::runtime_error(dataset + " is missing");
  const Handle data(H5Dopen2(file_, dataset.c_str(), H5P_DEFAULT));
  const Handle space = shape.file_space({&part, 1});
  if (H5Sextent_equal(Handle(H5Dget_space(data)), space) <= 0)
    throw std::runtime_error(dataset + " has the wrong shape");
  values.resize(part.size());
  if (!part.empty())
    checked(H5Dread(data, H5T_NATIVE_DOUBLE, shape.memory_space({&part, 1}), space, H5P_DEFAULT, values.data()));
}

}  // namespace IOHDF5
