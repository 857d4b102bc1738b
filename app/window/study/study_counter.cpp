#include "app/window/study/study_counter.h"

#include "core/files/annotations/annotation_store.h"
#include "core/files/annotations/edit_log.h"
#include "core/files/open_recording.h"
#include "widgets/controls/labels.h"

namespace ecgait {
namespace {

using Path = std::filesystem::path;

void storeIn(const Path& path, const std::vector<RowEdit>& edits, const ReadOptions& options) {
    const auto recording = std::make_shared<const Recording>(openInPieces(path, options));
    AnnotationStore store(recording, path, options.annotationFolder);
    Annotations work = store.annotations();
    for (const RowEdit& edit : edits) {
        Trial untouched;
        if (edit.touchesTrial && work.trials.empty()) {
            work.trials = {wholeTrialOf(*recording)};
        }
        if (edit.touchesTrial &&
            (edit.stored >= work.trials.size() || !work.trials[edit.stored].span.overlaps(edit.span))) {
            throw Error("its trials have changed meanwhile");
        }
        edit.change(work.subject, edit.touchesTrial ? work.trials[edit.stored] : untouched);
    }
    store.save(logged(store.annotations(), std::move(work), "in the study's table"));
}

} // namespace

StudyCounter::StudyCounter(WorkerPool pool) : m_pool(std::move(pool)) {
    connect(&m_job, &LatestJob::progressed, this, &StudyCounter::progressed);
    connect(&m_job, &LatestJob::failed, this, &StudyCounter::failed);
}

StudyCounter::~StudyCounter() { m_mailbox->close(); }

void StudyCounter::count(std::vector<Path> named, StudyRequest request) {
    m_named = std::move(named);
    m_request = std::move(request);
    m_isAllStale = true;
    start();
}

void StudyCounter::recount(const Path& file) {
    for (const StudyPlan::File& each : m_latest.plan->files) {
        if (std::error_code ignored; equivalent(each.path, file, ignored)) {
            m_stale.insert(each.path);
        }
    }
    if (!m_stale.empty() || m_job.isRunning()) {
        start();
    }
}

void StudyCounter::start() {
    const auto work = [named = m_named, request = m_request, pool = m_pool, isAllStale = m_isAllStale, stale = m_stale,
                       plan = m_latest.plan,
                       earlier = m_latest.files](const Progress& progress, const std::stop_token& stop) {
        waitForEdits();
        WorkerPool workers = pool;
        Counted next{isAllStale ? std::make_shared<const StudyPlan>(planStudy(named)) : plan};
        std::vector<CountedFile> files =
            isAllStale ? countFiles(*next.plan, request, workers, progress, stop) : *earlier;
        workers.forEach(isAllStale ? 0 : files.size(), [&](std::size_t i) {
            if (stale.contains(files[i].path)) {
                files[i] = countFile(*plan, plan->files[i], request, workers, {}, stop);
            }
        });
        try {
            next.study = named.empty() ? std::nullopt : std::optional(studyOf(*next.plan, files, request.settings));
        } catch (const Error& error) {
            next.whyNone = toQt(error.what());
        }
        next.files = std::make_shared<std::vector<CountedFile>>(std::move(files));
        return next;
    };
    m_job.start(work, [this](Counted next) {
        m_latest = std::move(next);
        m_isAllStale = false;
        m_stale.clear();
        Q_EMIT counted();
    });
    Q_EMIT progressed(0);
}

void StudyCounter::store(const std::vector<RowEdit>& edits) {
    std::map<Path, std::vector<RowEdit>> byFile;
    std::ranges::for_each(edits, [&byFile](const RowEdit& edit) { byFile[edit.file].push_back(edit); });
    for (const auto& entry : byFile) {
        ++m_storing;
        // It may outlive this object, so only what it posts may touch `this`.
        runInOrderOfEdits([this, mailbox = m_mailbox, entry, options = m_request.read] {
            QString failure;
            try {
                storeIn(entry.first, entry.second, options);
            } catch (const std::exception& error) {
                failure = tr("%1 was not changed: %2").arg(toQt(entry.first.filename().string()), toQt(error.what()));
            }
            mailbox->post([this, path = entry.first, failure] {
                --m_storing;
                recount(path);
                failure.isEmpty() ? Q_EMIT stored(pathText(path)) : Q_EMIT failed(failure);
            });
        });
    }
}

} // namespace ecgait
