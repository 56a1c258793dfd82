#include "reports/html/graph_layout.hpp"

#include <algorithm>
#include <set>

#include "machines/catalogue.hpp"
#include "oracles/catalogue.hpp"
#include "oracles/steps/reported.hpp"

namespace lockstep::html {
namespace {

using GraphNode = GraphLayout::Node;

std::size_t height_of(const GraphNode& node) {
  if (node.children.empty()) return node.echo_of ? 0 : 1;
  return 1 + height_of(node.children.back());
}

class Planter {
 public:
  explicit Planter(const Tally& tally) {
    for (const Machine* machine : all_machines()) {
      const auto counted = std::ranges::find(tally.machines, machine->name, &Tally::OfMachine::name);
      if (counted != tally.machines.end()) vertices_.push_back({&*counted, machine->family});
    }
    for (const Tally::OfMachine& machine : tally.machines) {
      if (vertex_named(machine.name) == nullptr) vertices_.push_back({&machine, "outside"});
    }
    for (const Tally::OfOracle& oracle : tally.oracles) add(oracle);
  }

  GraphLayout finish() && {
    for (Vertex& vertex : vertices_) {
      if (vertex.is_placed) continue;
      auto family = std::ranges::find(layout_.families, vertex.family, &GraphLayout::Family::name);
      if (family == layout_.families.end()) family = layout_.families.insert(family, {vertex.family, {}});
      family->roots.push_back(grow(vertex));
    }
    return std::move(layout_);
  }

 private:
  struct Vertex {
    const Tally::OfMachine* machine;
    std::string_view family;
    std::vector<const Tally::OfOracle*> own_oracles;
    std::vector<std::pair<const Tally::OfOracle*, Vertex*>> edges;
    bool is_placed = false;
  };

  Vertex* vertex_named(std::string_view name) {
    const auto found =
        std::ranges::find_if(vertices_, [&](const Vertex& vertex) { return vertex.machine->name == name; });
    return found == vertices_.end() ? nullptr : &*found;
  }

  void add(const Tally::OfOracle& counted) {
    // These stand on the outside machine's own edge.
    if (steps::is_step_oracle(counted.name)) return;
    const auto oracle = std::ranges::find(all_oracles(), counted.name, &Oracle::name);
    const bool is_listed = oracle != all_oracles().end();
    Vertex* const first = is_listed ? vertex_named((*oracle)->machines[0]) : nullptr;
    Vertex* const second = is_listed ? vertex_named((*oracle)->machines[1]) : nullptr;
    if (first == nullptr) return layout_.across.push_back(&counted);
    if (second == nullptr || second == first) return first->own_oracles.push_back(&counted);
    // An edge between families is drawn with its first machine, which is the one derived from the other.
    first->edges.emplace_back(&counted, second);
    if (first->family == second->family) second->edges.emplace_back(&counted, first);
  }

  GraphNode grow(Vertex& vertex) {
    vertex.is_placed = true;
    GraphNode node{.machine = vertex.machine, .own_oracles = vertex.own_oracles};
    for (const auto& [first_oracle, other] : vertex.edges) {
      if (drawn_.contains(first_oracle)) continue;
      std::vector<const Tally::OfOracle*> edge;
      for (const auto& [oracle, end] : vertex.edges) {
        if (end == other && drawn_.insert(oracle).second) edge.push_back(oracle);
      }
      const bool is_echo = other->is_placed || other->family != vertex.family;
      node.children.push_back(is_echo ? GraphNode{.machine = other->machine, .echo_of = other->family}
                                      : grow(*other));
      node.children.back().edge = std::move(edge);
    }
    std::ranges::stable_sort(node.children, {}, height_of);
    return node;
  }

  std::vector<Vertex> vertices_;
  std::set<const Tally::OfOracle*> drawn_;
  GraphLayout layout_;
};

}  // namespace

GraphLayout lay_out(const Tally& tally) { return Planter(tally).finish(); }

}  // namespace lockstep::html
