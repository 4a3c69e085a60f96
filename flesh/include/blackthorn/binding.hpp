// What generated bindings are made of. Of all this, thorn authors only meet ScalarGroup.
#pragma once

#include <array>
#include <blackthorn/keyword.hpp>
#include <blackthorn/module.hpp>

namespace blackthorn {

// A whole group of grid scalars. T is const unless the routine WRITES them.
template <class T, std::size_t N> class ScalarGroup {
 public:
  explicit ScalarGroup(std::same_as<T> auto&... scalars) : scalars_{&scalars...} {}
  T& operator[](std::size_t n) const { return *scalars_[n]; }
  static constexpr std::size_t size() { return N; }

 private:
  std::array<T*, N> scalars_;
};

}  // namespace blackthorn

namespace blackthorn::module {

template <class T> void assign(T& parameter, const Value& value) { parameter = std::get<T>(value); }
template <class Words> void assign(Keyword<Words>& parameter, const Value& value) {
  parameter = Keyword<Words>(std::get<std::string>(value));
}

template <class T> void read(T& parameter, const std::vector<Value>& values) { assign(parameter, values.at(0)); }
template <class T, std::size_t N> void read(std::array<T, N>& parameter, const std::vector<Value>& values) {
  for (std::size_t n = 0; n < N; ++n) assign(parameter[n], values.at(n));
}

// `spare` stands in for an empty slot, and lives until the routine has returned.
template <class T> T& scalar(const Slot& slot, std::remove_const_t<T>&& spare = {}) {
  return slot.data ? *static_cast<T*>(slot.data) : spare;
}

template <class T> std::span<T> array(const Slot& slot) { return {static_cast<T*>(slot.data), slot.size}; }

template <class Result, class... Arguments>
Result call(const FunctionSlot& slot, const char* name, Arguments... arguments) {
  if (!slot.address) throw std::runtime_error(std::string("no active thorn provides the function ") + name);
  return reinterpret_cast<Result (*)(const void*, Arguments...)>(slot.address)(slot.parameters, arguments...);
}

}  // namespace blackthorn::module
