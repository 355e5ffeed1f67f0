#pragma once

#include "tools/cli/command_line.hpp"

/// Each command is defined in the file of its name.
namespace poolscope::cli {

void addRunCommand(CommandLine& commandLine);
void addDiagnoseCommand(CommandLine& commandLine);
void addExplainCommand(CommandLine& commandLine);
void addLessonsCommand(CommandLine& commandLine);
void addCheckCommand(CommandLine& commandLine);
void addCompareCommand(CommandLine& commandLine);
void addSweepCommand(CommandLine& commandLine);
void addMergeCommand(CommandLine& commandLine);
void addTuneCommand(CommandLine& commandLine);
void addExploreCommand(CommandLine& commandLine);
void addExpandCommand(CommandLine& commandLine);
void addInitCommand(CommandLine& commandLine);
void addSchemaCommand(CommandLine& commandLine);

}  // namespace poolscope::cli
