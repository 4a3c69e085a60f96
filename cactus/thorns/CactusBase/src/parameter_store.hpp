// The parameters of the run, in Cactus's types, and the copies that Cactus thorns hold of them.
#pragma once

#include <blackthorn/direct_access.hpp>
#include <deque>
#include <map>

#include "cctki_module.hpp"

namespace CactusBase {

class ParameterStore {
 public:
  ParameterStore(blackthorn::Context& context, std::span<const cctki::Thorn* const> thorns);

  // As CCTK_ParameterGet and CCTK_ParameterSet. A name may end in an index.
  const void* get(const std::string& thorn, const std::string& name, int* type);
  int set(const std::string& thorn, const std::string& name, const std::string& text);

 private:
  struct Parameter {
    int type, count;
    bool can_be_set;              // a native thorn would not notice
    std::vector<void*> places{};  // its own thorn's comes first

    std::size_t size() const {
      return type == PARAMETER_REAL ? sizeof(double) : type == PARAMETER_STRING ? sizeof(char*) : sizeof(int);
    }
  };

  Parameter* find(const std::string& thorn, const std::string& name);
  void add(const blackthorn::DirectAccess::Thorn& thorn, const blackthorn::DirectAccess::Parameter& native,
           const cctki::Thorn* cactus);
  void write(const Parameter& parameter, int element, const blackthorn::module::Value& value);
  void accumulate(std::span<const cctki::Thorn* const> thorns);

  std::deque<Parameter> parameters_;
  std::map<std::string, Parameter*> by_name_;
  std::deque<std::vector<double>> spare_places_;  // for those that no Cactus thorn owns
  std::deque<std::string> texts_;
};

}  // namespace CactusBase
