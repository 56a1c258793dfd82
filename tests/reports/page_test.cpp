#include "reports/html.hpp"
#include "tests/helpers/skip.hpp"
#include "tests/reports/browser.hpp"
#include "tests/reports/hostile.hpp"

namespace lockstep::testing {
namespace {

using Catch::Contains;
using Catch::StartsWith;

std::string page_of(const Sample& sample) { return to_html(sample.report, &sample.plan); }

std::string headings(Browser& browser) { return browser.visible(".snapshot > p"); }

void check_it_opens_at_the_break(Browser& browser) {
  CHECK(browser.visible("h1") == "Failed 1 finding in 1 program");
  CHECK(headings(browser) == "env step 7 resume\nsubst step 7 resume");
  CHECK_THAT(browser.visible(".caption"), StartsWith("env~subst breaks here"));
  CHECK(browser.visible("li.delimiter mark") == "⟨□⟩");
}

void check_the_keys(Browser& browser) {
  browser.open(page_of(broken_sample()));
  check_it_opens_at_the_break(browser);
  browser.press("ArrowRight");
  check_it_opens_at_the_break(browser);
  browser.press("ArrowLeft");
  CHECK_THAT(headings(browser), StartsWith("env step 6") && Contains("subst step 6"));
  CHECK(browser.visible(".caption") == "env~subst holds for this pair.");
  CHECK(browser.visible("mark").empty());
  CHECK_THAT(browser.visible("[role=status]"), Contains("env step 6") && Contains("holds"));

  for (int i = 0; i < 20 && browser.evaluate("document.activeElement.matches('.stepper')") == false; ++i)
    browser.press("Tab");
  browser.press("Home");
  browser.press("ArrowLeft");
  CHECK(headings(browser) == "env step 1 start\nsubst step 1 start");
  for (const char* key : {"Tab", "Tab", "Tab", "Enter", "Enter"}) browser.press(key);
  CHECK_THAT(headings(browser), StartsWith("env step 3"));
  for (const char* key : {"Tab", "ArrowRight"}) browser.press(key);
  CHECK_THAT(headings(browser), StartsWith("env step 4"));
  CHECK(browser.evaluate("document.activeElement.value") == "3");
  browser.press("End");
  check_it_opens_at_the_break(browser);
}

void check_a_link_opens_its_finding(Browser& browser) {
  Sample sample = broken_sample();
  sample.report.findings.resize(5, sample.report.findings.at(0));
  browser.open(page_of(sample));
  CHECK(browser.visible("#finding-5 .caption").empty());
  browser.evaluate(
      "new Promise(done => { addEventListener('hashchange', () => done()); location.hash = 'finding-5'; })");
  browser.evaluate("document.querySelector('#finding-5 .stepper').focus()");
  browser.press("ArrowLeft");
  CHECK_THAT(browser.visible("#finding-5 .caption"), Contains("holds"));
  CHECK_THAT(browser.visible("#finding-1 .caption"), Contains("breaks"));
}

void check_a_trace_shows_every_step(Browser& browser) {
  const Program program = parse_program("(reset (add1 (shift k (k 1))))");
  const Trace steps = trace(make_plan({.machines = {"subst", "reduction"}}), program.root(), 200);
  browser.open(to_html(steps, program));
  CHECK_THAT(browser.visible("h1"), StartsWith("Holds subst~reduction"));
  browser.evaluate("document.querySelector('.stepper').focus()");
  const std::uint64_t last = steps.rows.back()[0].back().step;
  for (std::uint64_t step = 1; step <= last; ++step, browser.press("ArrowRight"))
    CHECK_THAT(headings(browser), StartsWith("subst step " + std::to_string(step) + " "));
  CHECK(browser.visible(".snapshot dd b") == "2\n2");
}

void check_the_command_is_copied(Browser& browser) {
  Sample sample = broken_sample();
  sample.report.findings.at(0).command_anywhere = "lockstep replay -";
  browser.open(page_of(sample));
  browser.evaluate("document.querySelector('.copy').focus()");
  browser.press("Enter");
  CHECK(browser.evaluate("getSelection().toString().trim()") == "lockstep replay -");
}

void check_hostile_text(Browser& browser) {
  browser.open(page_of(hostile_sample()));
  for (const char* place :
       {".problem", ".finding h3", ".answers", ".command", "td.file", "td pre", ".machine b"}) {
    INFO(place);
    CHECK_THAT(browser.visible(place), Contains(hostile_start) && Contains(hostile_end));
  }
  for (const char* place : {".program", ".snapshot dd"})
    CHECK_THAT(browser.visible(place), Contains("</script><img"));
  CHECK(browser.evaluate("document.querySelectorAll('img, script').length") == 1);
}

void check_a_narrow_dark_window(Browser& browser) {
  const std::string paper = "getComputedStyle(document.body).backgroundColor";
  const nlohmann::json light = browser.evaluate(paper);
  browser.call("Emulation.setEmulatedMedia",
               nlohmann::json::parse(R"({"features": [{"name": "prefers-color-scheme", "value": "dark"}]})"));
  CHECK(browser.evaluate(paper) != light);
  browser.call("Emulation.setDeviceMetricsOverride",
               {{"width", 340}, {"height", 700}, {"deviceScaleFactor", 1}, {"mobile", false}});
  for (const Sample& sample : {hostile_sample(), passing_sample()}) {
    browser.open(page_of(sample));
    CHECK(browser.evaluate("document.documentElement.scrollWidth") <= 340);
  }
}

void check_the_policy(Browser& browser) {
  std::string page = page_of(broken_sample());
  browser.open(page.insert(page.find("<main>"), "<script>window.intruder = 1</script>"));
  CHECK(browser.evaluate("window.intruder").is_null());
  CHECK_FALSE(browser.complaints().empty());
}

/// Jenkins serves archived pages with styles and scripts switched off.
void check_it_reads_bare(Browser& browser) {
  std::string page = page_of(broken_sample());
  browser.open(page.insert(page.find("<title>"),
                           R"(<meta http-equiv="Content-Security-Policy" content="default-src 'none'">)"));
  check_it_opens_at_the_break(browser);
  CHECK(browser.visible("button").empty());
}

}  // namespace

// One case, because most of its time goes to starting the browser.
TEST_CASE("The page works in Chromium", "[reports][browser]") {
  if (skips_without({"chromium"})) return;
  Browser browser;
  check_the_keys(browser);
  check_a_link_opens_its_finding(browser);
  check_a_trace_shows_every_step(browser);
  check_the_command_is_copied(browser);
  check_hostile_text(browser);
  check_a_narrow_dark_window(browser);
  for (const std::string& complaint : browser.complaints()) FAIL_CHECK(complaint);
  check_the_policy(browser);
  check_it_reads_bare(browser);
}

}  // namespace lockstep::testing
