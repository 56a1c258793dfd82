#include "language/write_value.hpp"

#include <array>
#include <charconv>

#include "language/value.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

class Writer {
 public:
  Writer(std::string& out, Notation notation, std::size_t limit)
      : out_(out), notation_(notation), limit_(limit) {}

  bool value(Value v) {
    switch (v->kind) {
      case Kind::integer: return number(as<Integer>(v).number);
      case Kind::boolean: return text(is_false(v) ? "#f" : "#t");
      case Kind::null: return text("()");
      case Kind::void_value: return text("#<void>");
      case Kind::symbol: return text(as<Text>(v).text);
      case Kind::string: return string(as<Text>(v).text);
      case Kind::pair: return list(v);
      case Kind::cell: return text("#<cell>");
      case Kind::prompt: return text("#<prompt>");
      case Kind::subcontinuation: return text("#<subcont>");
      case Kind::primitive:
      case Kind::partial:
      case Kind::lambda:
      case Kind::closure:
      case Kind::continuation:
      case Kind::call_cc:
      // Only a faulty machine gives a term as its value.
      case Kind::variable:
      case Kind::new_prompt:
      case Kind::shift:
      case Kind::control:
      case Kind::shift0:
      case Kind::control0:
      case Kind::reset:
      case Kind::reset0:
      case Kind::raise:
      case Kind::apply:
      case Kind::handle:
      case Kind::push_prompt:
      case Kind::abort_to:
      case Kind::take_subcont:
      case Kind::push_subcont:
      case Kind::push_delim_subcont: return text("#<procedure>");
    }
    no_other_case();
  }

 private:
  bool fits(std::string_view piece) const { return out_.size() + piece.size() <= limit_; }

  bool text(std::string_view piece) {
    if (!fits(piece)) return false;
    out_ += piece;
    return true;
  }

  bool number(std::int64_t value) {
    std::array<char, 24> digits;
    return text({digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr});
  }

  bool string(std::string_view contents) {
    if (notation_ == Notation::display) return text(contents);
    return fits(contents) && text(string_literal(contents));
  }

  bool list(Value v) {
    if (stack_is_low()) return on_fresh_stack([&] { return list(v); });
    for (std::string_view before = "("; v->kind == Kind::pair; v = as<Pair>(v).cdr, before = " ") {
      if (!text(before) || !value(as<Pair>(v).car)) return false;
    }
    if (v->kind != Kind::null && !(text(" . ") && value(v))) return false;
    return text(")");
  }

  std::string& out_;
  Notation notation_;
  std::size_t limit_;
};

}  // namespace

bool write_value(std::string& out, Value value, Notation notation, std::size_t limit) {
  return Writer(out, notation, limit).value(value);
}

void write_string(std::string& out, std::string_view text) {
  constexpr std::string_view escaped = "\"\\\n\t\r\a\b\v\f\x1b";
  constexpr std::string_view letters = "\"\\ntrabvfe";
  constexpr std::string_view hex = "0123456789ABCDEF";
  out += '"';
  for (const char character : text) {
    const auto byte = static_cast<unsigned char>(character);
    if (const std::size_t at = escaped.find(character); at != std::string_view::npos) {
      out += {'\\', letters[at]};
    } else if (byte < 0x20 || byte == 0x7F) {
      out += {'\\', 'u', '0', '0', hex[byte / 16], hex[byte % 16]};
    } else {
      out += character;
    }
  }
  out += '"';
}

std::string string_literal(std::string_view text) {
  std::string out;
  write_string(out, text);
  return out;
}

}  // namespace lockstep
