#include <csignal>
#include <exception>
#include <new>
#include <string>
#include <string_view>

#include "sim/support/errors.hpp"
#include "sim/support/output_file.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/console.hpp"

namespace poolscope::cli {
namespace {

Exit dispatch(int argc, const char* const* argv) {
    CommandLine commandLine;
    addRunCommand(commandLine);
    addDiagnoseCommand(commandLine);
    addExplainCommand(commandLine);
    addLessonsCommand(commandLine);
    addCheckCommand(commandLine);
    addCompareCommand(commandLine);
    addSweepCommand(commandLine);
    addMergeCommand(commandLine);
    addTuneCommand(commandLine);
    addExploreCommand(commandLine);
    addExpandCommand(commandLine);
    addInitCommand(commandLine);
    addSchemaCommand(commandLine);
    return commandLine.run(argc, argv);
}

Exit fail(Exit status, std::string_view message) {
    complain(message);
    return status;
}

Exit dispatchAndReport(int argc, const char* const* argv) {
    try {
        return dispatch(argc, argv);
    } catch (const sim::InputError& error) {
        return fail(Exit::BadInput, error.what());
    } catch (const sim::ClosedPipe&) {
        return Exit::Limit;
    } catch (const sim::OutputError& error) {
        return fail(Exit::Limit, error.what());
    } catch (const sim::LimitError& error) {
        return fail(Exit::Limit, error.what());
    } catch (const std::bad_alloc&) {
        return fail(Exit::Limit, "out of memory; shorten the run, or bound its queues and threads");
    } catch (const std::exception& error) {
        return fail(Exit::Limit, std::string("unexpected failure: ") + error.what());
    }
}

}  // namespace
}  // namespace poolscope::cli

int main(int argc, char** argv) {
    // Past a limit on file size, a write then fails and is reported like a full disk.
    std::signal(SIGXFSZ, SIG_IGN);
    return static_cast<int>(poolscope::cli::dispatchAndReport(argc, argv));
}
