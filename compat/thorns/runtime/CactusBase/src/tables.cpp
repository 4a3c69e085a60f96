// Tables of keys and values.
#include "tables.hpp"

#include <cstring>

#include "names.hpp"
#include "runtime.hpp"
#include "table_text.hpp"

namespace CactusBase {

struct Tables {
  struct Value {
    int type, count;
    std::string bytes;
  };
  struct Table {
    bool ignores_case;
    std::map<std::string, Value> entries{};

    std::string stored(const char* key) const { return ignores_case ? lower_case(key) : key; }
  };
  std::map<int, Table> by_handle;
  int made = 0;
};

namespace {

Tables& tables() { return runtime().context().state<Tables>(); }

bool is_bad_key(const char* key) { return key == nullptr || std::strchr(key, '/') != nullptr; }

// Gives what use(table) does, or the error.
int with_table(int table, const char* key, const auto& use) {
  const std::scoped_lock lock(runtime().mutex);
  const auto found = tables().by_handle.find(table);
  if (found == tables().by_handle.end()) return UTIL_ERROR_BAD_HANDLE;
  return is_bad_key(key) ? UTIL_ERROR_TABLE_BAD_KEY : use(found->second);
}

int with_entry(int table, const char* key, const auto& use) {
  return with_table(table, key, [&](const Tables::Table& found) {
    const auto entry = found.entries.find(found.stored(key));
    return entry == found.entries.end() ? UTIL_ERROR_TABLE_NO_SUCH_KEY : use(entry->second);
  });
}

int set_entry(int table, const TableEntry& entry) {
  const char* key = entry.key.c_str();
  if (const auto* reals = std::get_if<std::vector<double>>(&entry.value))
    return Util_TableSetRealArray(table, static_cast<int>(reals->size()), reals->data(), key);
  if (const auto* integers = std::get_if<std::vector<int>>(&entry.value))
    return Util_TableSetIntArray(table, static_cast<int>(integers->size()), integers->data(), key);
  return Util_TableSetString(table, std::get<std::string>(entry.value).c_str(), key);
}

}  // namespace

std::vector<std::string> keys_of_table(int table) {
  const std::scoped_lock lock(runtime().mutex);
  std::vector<std::string> keys;
  if (const auto found = tables().by_handle.find(table); found != tables().by_handle.end())
    for (const auto& entry : found->second.entries) keys.push_back(entry.first);
  return keys;
}

}  // namespace CactusBase

int Util_TableCreate(int flags) {
  if (flags < 0) return UTIL_ERROR_TABLE_BAD_FLAGS;
  const std::scoped_lock lock(CactusBase::runtime().mutex);
  CactusBase::Tables& all = CactusBase::tables();
  all.by_handle[all.made] = {(flags & UTIL_TABLE_FLAGS_CASE_INSENSITIVE) != 0};
  return all.made++;
}

int Util_TableDestroy(int table) {
  const std::scoped_lock lock(CactusBase::runtime().mutex);
  return CactusBase::tables().by_handle.erase(table) > 0 ? 0 : UTIL_ERROR_BAD_HANDLE;
}

int Util_TableClone(int table) {
  const std::scoped_lock lock(CactusBase::runtime().mutex);
  CactusBase::Tables& all = CactusBase::tables();
  if (!all.by_handle.contains(table)) return UTIL_ERROR_BAD_HANDLE;
  all.by_handle[all.made] = all.by_handle[table];
  return all.made++;
}

int Util_TableDeleteKey(int table, const char* key) {
  return CactusBase::with_table(table, key, [&](auto& found) {
    return found.entries.erase(found.stored(key)) > 0 ? 0 : UTIL_ERROR_TABLE_NO_SUCH_KEY;
  });
}

int Util_TableQueryNKeys(int table) {
  return CactusBase::with_table(table, "", [](const auto& found) { return static_cast<int>(found.entries.size()); });
}

// 1 if there is such a key, and 0 if not.
int Util_TableQueryValueInfo(int table, CCTK_INT* type, CCTK_INT* count, const char* key) {
  const int status = CactusBase::with_entry(table, key, [&](const auto& value) {
    if (type != nullptr) *type = value.type;
    if (count != nullptr) *count = value.count;
    return 1;
  });
  return status == UTIL_ERROR_TABLE_NO_SUCH_KEY ? 0 : status;
}

int Util_TableCreateFromString(const char* text) {
  const int table = Util_TableCreate(UTIL_TABLE_FLAGS_CASE_INSENSITIVE);
  const int status = Util_TableSetFromString(table, text);
  if (status < 0) Util_TableDestroy(table);
  return status < 0 ? status : table;
}

int Util_TableSetFromString(int table, const char* text) {
  const auto entries = CactusBase::parse_table(text);
  if (!entries) return UTIL_ERROR_BAD_INPUT;
  for (const CactusBase::TableEntry& entry : *entries)
    if (const int status = CactusBase::set_entry(table, entry); status < 0) return status;
  return static_cast<int>(entries->size());
}

// 1 if it replaces a value.
int Util_TableSetGenericArray(int table, int type, int count, const void* values, const char* key) {
  return CactusBase::with_table(table, key, [&](auto& found) {
    if (count < 0 || CCTK_VarTypeSize(type) < 0) return UTIL_ERROR_BAD_INPUT;
    const auto* start = static_cast<const char*>(values);
    const CactusBase::Tables::Value value{type, count, {start, start + std::ptrdiff_t{count} * CCTK_VarTypeSize(type)}};
    return found.entries.insert_or_assign(found.stored(key), value).second ? 0 : 1;
  });
}

// The number of values that the entry has.
int Util_TableGetGenericArray(int table, int type, int count, void* values, const char* key) {
  return CactusBase::with_entry(table, key, [&](const auto& value) {
    if (value.type != type) return UTIL_ERROR_TABLE_WRONG_DATA_TYPE;
    if (values != nullptr && count < 0) return UTIL_ERROR_BAD_INPUT;
    if (values != nullptr) value.bytes.copy(static_cast<char*>(values), std::ptrdiff_t{count} * CCTK_VarTypeSize(type));
    return value.count;
  });
}

int Util_TableSetGeneric(int table, int type, const void* value, const char* key) {
  return Util_TableSetGenericArray(table, type, 1, value, key);
}

int Util_TableGetGeneric(int table, int type, void* value, const char* key) {
  const int count = Util_TableGetGenericArray(table, type, 1, value, key);
  return count == 0 ? UTIL_ERROR_TABLE_VALUE_IS_EMPTY : count;
}

#define CACTUS_TABLE_TYPE(name, type)                                                                 \
  int Util_TableSet##name(int table, CCTK_##type value, const char* key) {                            \
    return Util_TableSetGeneric(table, CCTK_VARIABLE_##type, &value, key);                            \
  }                                                                                                   \
  int Util_TableGet##name(int table, CCTK_##type* value, const char* key) {                           \
    return Util_TableGetGeneric(table, CCTK_VARIABLE_##type, value, key);                             \
  }                                                                                                   \
  int Util_TableSet##name##Array(int table, int count, const CCTK_##type values[], const char* key) { \
    return Util_TableSetGenericArray(table, CCTK_VARIABLE_##type, count, values, key);                \
  }                                                                                                   \
  int Util_TableGet##name##Array(int table, int count, CCTK_##type values[], const char* key) {       \
    return Util_TableGetGenericArray(table, CCTK_VARIABLE_##type, count, values, key);                \
  }
CCTKI_TABLE_TYPES(CACTUS_TABLE_TYPE)

int Util_TableSetString(int table, const char* value, const char* key) {
  return Util_TableSetCharArray(table, static_cast<int>(std::strlen(value)), value, key);
}

int Util_TableGetString(int table, int size, char buffer[], const char* key) {
  const int length = Util_TableGetCharArray(table, std::max(size - 1, 0), buffer, key);
  if (length < 0 || buffer == nullptr || size <= 0) return length;
  buffer[std::min(length, size - 1)] = '\0';
  return length < size ? length : UTIL_ERROR_TABLE_STRING_TRUNCATED;
}
