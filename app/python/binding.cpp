// What ecgait/_binding.py loads.
#include "app/python/calls.h"
#include "core/signal/error.h"

namespace {

using ecgait::Json;
using ecgait::Remedy;

struct Job {
    ecgait::python::Call call;
    std::string answer;
};

std::string_view remedyInPython(Remedy remedy) {
    static const std::map<Remedy, std::string_view> wordings{
        {Remedy::GiveRate, "; give it with rate_hz"},
        {Remedy::ChangeRate, "; rate_hz sets another"},
        {Remedy::PickEcg, "; pick one with ecg_channel or ecg_column"},
        {Remedy::PickOtherLead, "; ecg_channel picks another"},
        {Remedy::PickThisChannel, " with ecg_channel"},
        {Remedy::PickAxes, "; pick them with acc_columns"},
        {Remedy::PickPart, "; pick one with part"},
        {Remedy::GiveDateOrder, "; date_order settles it"},
        {Remedy::DescribeTable, "; correct that cell, or see decimal and column_formats"},
        {Remedy::GiveEcgUnit, "; ecg_unit sets one"},
        {Remedy::GiveAccelerationUnit, "; give it with acc_unit"},
        {Remedy::DropAccelerationFile, "acc_file"}};
    return wordings.contains(remedy) ? wordings.at(remedy) : "";
}

} // namespace

extern "C" {

void* ecgait_new() {
    [[maybe_unused]] static const bool isWorded = (ecgait::setRemedyWording(remedyInPython), true);
    return std::make_unique<Job>().release();
}

void ecgait_delete(void* job) { delete static_cast<Job*>(job); }

void ecgait_stop(void* job) { static_cast<Job*>(job)->call.stop.request_stop(); }

const char* ecgait_run(void* handle, const char* request, const float* values, std::size_t count) {
    Job& job = *static_cast<Job*>(handle);
    try {
        job.call.request = Json::parse(request);
        job.call.given = {values, count};
        job.answer = ecgait::python::answer(job.call);
    } catch (const std::exception& error) {
        job.answer = ecgait::jsonText({{"error", error.what()}});
    }
    return job.answer.c_str();
}

const float* ecgait_values(void* job, std::size_t* count) {
    const std::vector<float>& found = static_cast<Job*>(job)->call.found;
    *count = found.size();
    return found.data();
}
}
