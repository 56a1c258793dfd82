#include "tests/reports/browser.hpp"

#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <map>
#include <stdexcept>

#include "support/terminal_text.hpp"

namespace lockstep::testing {

using Json = nlohmann::json;

Browser::Browser() {
  try {
    start();
    const Json target = call("Target.createTarget", {{"url", "about:blank"}}).at("targetId");
    session_ = call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}}).at("sessionId");
    for (const std::string domain : {"Page", "Runtime", "Log", "Network"}) call(domain + ".enable");
    call("Emulation.setFocusEmulationEnabled", {{"enabled", true}});
  } catch (...) {
    stop();
    throw;
  }
}

Browser::~Browser() { stop(); }

void Browser::start() {
  int ends[2];
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    throw std::runtime_error("no socket pair");
  socket_ = ends[0];
  // Chromium reads commands on descriptor 3 and answers on 4. It refuses to start as root with its sandbox.
  std::string command =
      "cd " + shell_word(workspace_.path("")) +
      " && exec chromium --headless --disable-gpu --disable-quic --no-first-run --disable-sync"
      " --disable-background-networking --disable-component-update --disable-dev-shm-usage"
      " '--host-resolver-rules=MAP * ~NOTFOUND' --user-data-dir=profile --remote-debugging-pipe" +
      (::geteuid() == 0 ? " --no-sandbox" : "") + " about:blank 3<&0 4>&0 </dev/null >log 2>&1";
  std::string shell = "sh";
  std::string flag = "-c";
  char* const arguments[] = {shell.data(), flag.data(), command.data(), nullptr};
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, ends[1], 0);
  posix_spawnattr_t attributes;
  ::posix_spawnattr_init(&attributes);
  ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  const int failure = ::posix_spawnp(&process_, "sh", &actions, &attributes, arguments, environ);
  ::posix_spawnattr_destroy(&attributes);
  ::posix_spawn_file_actions_destroy(&actions);
  ::close(ends[1]);
  if (failure != 0) throw std::runtime_error("cannot start a shell");
}

void Browser::stop() {
  ::close(socket_);
  if (process_ <= 0) return;
  ::kill(-process_, SIGKILL);
  ::waitpid(process_, nullptr, 0);
}

Json Browser::receive() {
  constexpr int patience_in_ms = 120'000;
  while (received_.find('\0') == std::string::npos) {
    pollfd waiting{socket_, POLLIN, 0};
    char bytes[65536];
    const ssize_t size = ::poll(&waiting, 1, patience_in_ms) > 0 ? ::read(socket_, bytes, sizeof bytes) : 0;
    if (size <= 0)
      throw std::runtime_error("chromium does not answer; is it installed?\n" +
                               read_file(workspace_.path("log")));
    received_.append(bytes, static_cast<std::size_t>(size));
  }
  const std::size_t end = received_.find('\0');
  Json message = Json::parse(received_.substr(0, end));
  received_.erase(0, end + 1);
  if (message.contains("method")) note(message);
  return message;
}

void Browser::note(const Json& event) {
  const std::string method = event.at("method");
  if (method == "Page.loadEventFired") has_loaded_ = true;
  const bool is_request =
      method == "Network.requestWillBeSent" && event.at("params").at("request").at("url") != address_;
  if (is_request || method == "Log.entryAdded" || method == "Runtime.exceptionThrown" ||
      method == "Page.javascriptDialogOpening")
    complaints_.push_back(event.dump());
}

Json Browser::call(const std::string& method, const Json& parameters) {
  Json request{{"id", ++calls_}, {"method", method}, {"params", parameters}};
  if (!session_.empty()) request["sessionId"] = session_;
  const std::string text = request.dump();
  // If this fails, so does the wait for the answer, which can say why.
  ::send(socket_, text.c_str(), text.size() + 1, MSG_NOSIGNAL);
  Json message = receive();
  while (message.value("id", 0) != calls_) message = receive();
  if (message.contains("error")) throw std::runtime_error(method + ": " + message.dump());
  return message.at("result");
}

void Browser::open(std::string_view page) {
  address_ = "file://" + workspace_.write("page-" + std::to_string(calls_) + ".html", page);
  has_loaded_ = false;
  call("Page.navigate", {{"url", address_}});
  while (!has_loaded_) receive();
}

Json Browser::evaluate(const std::string& expression) {
  const Json answer =
      call("Runtime.evaluate", {{"expression", expression}, {"returnByValue", true}, {"awaitPromise", true}});
  if (answer.contains("exceptionDetails")) throw std::runtime_error(expression + ": " + answer.dump());
  return answer.at("result").value("value", Json());
}

std::string Browser::visible(const std::string& selector) {
  return evaluate("[...document.querySelectorAll(" + Json(selector).dump() +
                  ")].filter(e => e.checkVisibility()).map(e => e.textContent).join('\\n')");
}

void Browser::press(const std::string& key) {
  const std::map<std::string, int> codes{{"Tab", 9},   {"Enter", 13},     {"End", 35},
                                         {"Home", 36}, {"ArrowLeft", 37}, {"ArrowRight", 39}};
  for (const std::string type : {"keyDown", "keyUp"}) {
    call("Input.dispatchKeyEvent", {{"type", type},
                                    {"key", key},
                                    {"text", key == "Enter" && type == "keyDown" ? "\r" : ""},
                                    {"windowsVirtualKeyCode", codes.at(key)}});
  }
}

}  // namespace lockstep::testing
