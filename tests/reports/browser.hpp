#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json.hpp>

#include "tests/helpers/workspace.hpp"

namespace lockstep::testing {

/// Headless Chromium, driven through its debugging pipe, so no port is opened. Throws if it does not start.
class Browser {
 public:
  Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;
  ~Browser();

  /// Loads this text as a file.
  void open(std::string_view page);
  /// The value of a JavaScript expression in the page.
  nlohmann::json evaluate(const std::string& expression);
  /// The text of the rendered elements that match, a line each.
  std::string visible(const std::string& selector);
  /// "ArrowLeft", "Home", "Tab", "Enter" and the like.
  void press(const std::string& key);
  /// A command of the DevTools protocol.
  nlohmann::json call(const std::string& method, const nlohmann::json& parameters = nlohmann::json::object());

  /// Exceptions, dialogs, breaches of the policy and requests for anything but the page.
  const std::vector<std::string>& complaints() const { return complaints_; }

 private:
  void start();
  void stop();
  nlohmann::json receive();
  void note(const nlohmann::json& event);

  Workspace workspace_;
  pid_t process_ = 0;
  int socket_ = -1;
  std::string received_;
  std::string session_;
  std::string address_;
  int calls_ = 0;
  bool has_loaded_ = false;
  std::vector<std::string> complaints_;
};

}  // namespace lockstep::testing
