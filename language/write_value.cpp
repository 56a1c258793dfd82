#include "language/write_value.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "language/data.hpp"
#include "support/deep_recursion.hpp"
#include "support/unicode.hpp"

namespace lockstep {
namespace {

/// The pairs and vectors from the root down to a part. It notices a cycle by Brent's method: a cycle would
/// fill any limit, and a shrinker meets many.
class Path {
 public:
  /// False if the path has come round.
  bool go_on_to(Value part) {
    if (part == landmark_) return false;
    ++length_;
    landmark_ = (length_ & (length_ - 1)) == 0 ? part : landmark_;
    return true;
  }

 private:
  Value landmark_ = nullptr;
  std::uint64_t length_ = 0;
};

class Writer {
 public:
  Writer(std::string& out, Notation notation, std::size_t limit)
      : out_(out), notation_(notation), limit_(limit) {
    open_buffer();
  }

  bool whole(Value v) {
    const bool has_fitted = value(v, {});
    flush();
    return has_fitted;
  }

 private:
  /// Most values are small numbers, which need neither the switch nor a call.
  [[gnu::always_inline]] bool value(Value v, Path path) {
    if (v->kind == Kind::integer && static_cast<std::uint64_t>(as<Integer>(v).number) < 10)
      return letter(static_cast<char>('0' + as<Integer>(v).number));
    return v->kind == Kind::pair ? list(v, path) : other_value(v, path);
  }

  [[gnu::noinline]] bool other_value(Value v, Path path) {
    switch (v->kind) {
      case Kind::integer: return number(as<Integer>(v).number);
      case Kind::boolean: return text(is_false(v) ? "#f" : "#t");
      case Kind::null: return text("()");
      case Kind::void_value: return text("#<void>");
      case Kind::symbol: return text(as<Text>(v).text);
      case Kind::string: return string(as<Text>(v).text);
      case Kind::pair: return list(v, path);
      case Kind::character: return character(static_cast<char32_t>(as<Integer>(v).number));
      case Kind::vector: return path.go_on_to(v) && vector(as<Vector>(v).items, path);
      case Kind::record: return text("#<record>");
      case Kind::cell: return text("#<cell>");
      case Kind::prompt: return text("#<prompt>");
      case Kind::subcontinuation: return text("#<subcont>");
      case Kind::primitive:
      case Kind::partial:
      case Kind::lambda:
      case Kind::closure:
      case Kind::continuation:
      case Kind::parameter:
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
      case Kind::install:
      case Kind::perform:
      case Kind::discontinue:
      case Kind::finally:
      case Kind::push_delim_subcont: return text("#<procedure>");
    }
    no_other_case();
  }

  std::size_t buffered() const { return static_cast<std::size_t>(next_ - buffer_.data()); }
  bool fits(std::string_view piece) const { return out_.size() + buffered() + piece.size() <= limit_; }

  void open_buffer() {
    next_ = buffer_.data();
    end_ = next_ + std::min(buffer_.size(), limit_ - std::min(limit_, out_.size()));
  }

  void flush() {
    if (buffered() == 1) return out_.push_back(buffer_[0]);
    out_.append(buffer_.data(), buffered());
  }

  [[gnu::always_inline]] bool letter(char one) {
    if (next_ == end_) return letter_past_buffer(one);
    *next_++ = one;
    return true;
  }

  [[gnu::always_inline]] bool text(std::string_view piece) {
    if (piece.size() > static_cast<std::size_t>(end_ - next_)) return text_past_buffer(piece);
    next_ = std::ranges::copy(piece, next_).out;
    return true;
  }

  [[gnu::noinline]] bool letter_past_buffer(char one) { return text_past_buffer({&one, 1}); }

  [[gnu::noinline]] bool text_past_buffer(std::string_view piece) {
    if (!fits(piece)) return false;
    flush();
    out_ += piece;
    open_buffer();
    return true;
  }

  bool number(std::int64_t value) {
    std::array<char, 24> digits;
    return text({digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr});
  }

  [[gnu::noinline]] bool string(std::string_view contents) {
    if (notation_ == Notation::display) return text(contents);
    return fits(contents) && text(string_literal(contents));
  }

  [[gnu::noinline]] bool character(char32_t code) {
    std::string itself;
    append_utf8(itself, code);
    if (notation_ == Notation::display) return text(itself);
    for (const CharacterName& row : character_names) {
      if (row.code == code) return text("#\\") && text(row.name);
    }
    if (!is_control(code) && !is_blank(code)) return text("#\\") && text(itself);
    std::array<char, 8> digits;
    return text("#\\x") &&
           text({digits.data(), std::to_chars(digits.begin(), digits.end(), std::uint32_t{code}, 16).ptr});
  }

  [[gnu::noinline]] bool vector(std::span<const Value> items, Path path) {
    if (stack_is_low()) return on_fresh_stack([&] { return vector(items, path); });
    if (!text("#(")) return false;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (!text(i == 0 ? "" : " ") || !value(items[i], path)) return false;
    }
    return text(")");
  }

  bool list(Value v, Path path) {
    if (stack_is_low()) return on_fresh_stack([=, this] { return list(v, path); });
    for (char before = '('; v->kind == Kind::pair; v = as<Pair>(v).cdr, before = ' ') {
      if (!path.go_on_to(v) || !letter(before) || !value(as<Pair>(v).car, path)) return false;
    }
    if (v->kind != Kind::null && !(text(" . ") && other_value(v, path))) return false;
    return letter(')');
  }

  std::string& out_;
  Notation notation_;
  std::size_t limit_;
  /// Adding to a string costs a call, so short pieces gather here. It ends where the limit does, if that is
  /// near.
  std::array<char, 256> buffer_;
  char* next_ = nullptr;
  char* end_ = nullptr;
};

}  // namespace

bool write_value(std::string& out, Value value, Notation notation, std::size_t limit) {
  return Writer(out, notation, limit).whole(value);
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
