#include "machines/shift/bytecode_code.hpp"

#include <vector>

#include "machines/picture.hpp"

namespace lockstep::bytecode {
namespace {

std::string text_of_constant(Value constant) {
  Picture picture;
  picture.field("constant").term(constant);
  return std::move(picture).finish().registers[0].items[0].text;
}

}  // namespace

std::string describe(const Image& image, Address address) {
  constexpr std::string_view names[] = {"Const", "Access", "PushClosure", "Return", "PushEnv", "PopEnv",
                                        "Call",  "Shift",  "Reset",       "End",    "Halt"};
  const auto [op, operand] = image.code[address];
  std::string text(names[static_cast<std::size_t>(op)]);
  if (op == Op::constant) text += " " + text_of_constant(image.constants[operand]);
  if (op == Op::access) text += " " + std::to_string(operand);
  if (has_body(op)) text += " →" + std::to_string(operand);
  return text;
}

std::string disassemble(const Core& core) {
  // Without a bound, the listing of a deeply nested program would be quadratic in its size.
  constexpr std::size_t deepest_indent = 20;
  Arena arena;
  const Image image = Compiler::compile(arena, core.term);
  const std::size_t width = std::to_string(image.code.size() - 1).size();
  std::string listing;
  std::vector<Address> body_ends;
  for (Address address = 0; address < image.code.size(); ++address) {
    if (!body_ends.empty() && body_ends.back() == address) body_ends.pop_back();
    const std::string number = std::to_string(address);
    listing.append(width - number.size(), ' ').append(number);
    listing.append(2 + 2 * std::min(body_ends.size(), deepest_indent), ' ');
    listing.append(describe(image, address)).append("\n");
    if (has_body(image.code[address].op)) body_ends.push_back(image.code[address].operand);
  }
  return listing;
}

}  // namespace lockstep::bytecode
