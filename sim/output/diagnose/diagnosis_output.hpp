#pragma once

#include <string>

#include "sim/study/diagnose/diagnosis.hpp"
#include "sim/support/sink.hpp"
#include "sim/support/style.hpp"

namespace poolscope::sim {

std::string diagnosisText(const Diagnosis& diagnosis, const Style& style = {});
std::string diagnosisMarkdown(const Diagnosis& diagnosis);
std::string diagnosisJson(const Diagnosis& diagnosis);
void writeDiagnosisPage(const Diagnosis& diagnosis, Sink& sink);

}  // namespace poolscope::sim
