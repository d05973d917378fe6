#include "engine/scene_file/keys.hpp"
#include "engine/scene_file/sections.hpp"

namespace swarf::engine {

void read_machine(Table table, sim::Machine& machine) {
  table.read_numbers(machine, machine_keys);
  std::vector<std::vector<double>> offsets;
  table.read("work_offsets_mm", offsets);
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    if (i >= machine.work_offsets_mm.size() || offsets[i].size() != 3) {
      table.fail("work_offsets_mm", "must be up to six points [x, y, z], for G54 to G59");
    }
    machine.work_offsets_mm[i] = {offsets[i][0], offsets[i][1], offsets[i][2]};
  }
  table.finish();
}

}  // namespace swarf::engine
