#include "sim/output/page/page_shell.hpp"

#include <fmt/format.h>

#include <cmath>
#include <string>
#include <vector>

#include "sim/support/embedded.hpp"
#include "sim/support/escape.hpp"

namespace poolscope::sim {
namespace {

constexpr std::string_view kSources = "tools/viewer/src/";

// The policy forbids every request, so the page cannot come to depend on a network.
constexpr std::string_view kPage = R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title} - poolscope</title>
<style>
{styles}</style>
</head>
<body>
{body}</body>
</html>
)";

constexpr std::string_view kDrawnBody = R"(<script type="importmap">{modules}</script>
<noscript><h1>{title}</h1><p>This page is drawn by JavaScript, which is turned off.</p></noscript>
<script type="application/json" id="data">{data}</script>
<script type="module">import "#viewer/{app}/main.js";</script>
)";

constexpr std::string_view kStaticBody = R"(<header>
<p class="brand"><b>poolscope</b> {command}</p>
<h1>{title}</h1>
</header>
<main>
{body}</main>
)";

std::vector<EmbeddedFile> filesOf(std::string_view app, std::string_view extension) {
    std::vector<EmbeddedFile> files;
    for (const std::string_view folder : {std::string_view("common"), app}) {
        for (const EmbeddedFile& file :
             embeddedFilesUnder(fmt::format("{}{}/", kSources, folder))) {
            if (file.path.ends_with(extension)) files.push_back(file);
        }
    }
    return files;
}

std::string stylesOf(std::string_view app) {
    std::string styles;
    for (const EmbeddedFile& file : filesOf(app, ".css")) styles += file.text;
    return styles;
}

/// As a JSON string. The playground writes a page at each change, so the loop calls nothing.
std::string dataUrl(std::string_view script) {
    std::string encoded(3 * script.size(), ' ');
    char* out = encoded.data();
    for (const char letter : script) {
        const bool reserved = letter == '%' || letter == '#' || letter == '?' || letter == '<' ||
                              letter == '>' || letter == '&' || letter == '"' || letter == '\\';
        if (letter >= ' ' && letter <= '~' && !reserved) {
            *out++ = letter;
        } else {
            *out++ = '%';
            *out++ = "0123456789ABCDEF"[static_cast<unsigned char>(letter) / 16];
            *out++ = "0123456789ABCDEF"[static_cast<unsigned char>(letter) % 16];
        }
    }
    encoded.resize(static_cast<std::size_t>(out - encoded.data()));
    return "\"data:text/javascript;charset=utf-8," + encoded + '"';
}

/// Each script stays a module of its own, under the name by which the others import it.
std::string importMapOf(std::string_view app) {
    std::string text;
    JsonWriter json(text);
    json.beginObject().key("imports").beginObject();
    for (const EmbeddedFile& file : filesOf(app, ".js")) {
        json.key(fmt::format("#viewer/{}", file.path.substr(kSources.size())))
            .raw(dataUrl(file.text));
    }
    json.endObject().endObject();
    return text;
}

void writeDocument(std::string_view app, std::string_view title, std::string_view body,
                   Sink& sink) {
    sink.write(fmt::format(kPage, fmt::arg("title", xmlText(title)),
                           fmt::arg("styles", stylesOf(app)), fmt::arg("body", body)));
}

}  // namespace

void writePage(std::string_view app, std::string_view title, std::string_view json, Sink& sink) {
    writeDocument(
        app, title,
        fmt::format(kDrawnBody, fmt::arg("title", xmlText(title)), fmt::arg("app", app),
                    fmt::arg("modules", importMapOf(app)), fmt::arg("data", scriptSafeJson(json))),
        sink);
}

void writeStaticPage(std::string_view command, std::string_view title, std::string_view body,
                     Sink& sink) {
    writeDocument(command, title,
                  fmt::format(kStaticBody, fmt::arg("command", xmlText(command)),
                              fmt::arg("title", xmlText(title)), fmt::arg("body", body)),
                  sink);
}

void writeRounded(JsonWriter& json, std::optional<double> value) {
    constexpr double kWholeFrom = 10'000;
    if (!value || !std::isfinite(*value)) {
        json.null();
    } else if (std::abs(*value) >= kWholeFrom) {
        json.value(std::round(*value));
    } else {
        json.raw(fmt::format("{:.5g}", *value));
    }
}

}  // namespace poolscope::sim
