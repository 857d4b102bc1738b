#pragma once

#include <QThreadPool>
#include <QVariantMap>

#include <mutex>

namespace ecgait {

/// An INI file that is read once and written on another thread, so that no caller waits for the disk. Only the keys
/// that were set are written, and all of them before the destructor returns.
class PreferencesFile {
public:
    explicit PreferencesFile(QString path);

    [[nodiscard]] const QString& path() const { return m_path; }
    [[nodiscard]] QStringList keys() const { return m_values.keys(); }
    [[nodiscard]] bool contains(const QString& key) const { return m_values.contains(key); }
    [[nodiscard]] QVariant value(const QString& key, const QVariant& fallback = {}) const {
        return m_values.value(key, fallback);
    }
    void setValue(const QString& key, const QVariant& value);

private:
    void writeChanges();

    QString m_path;
    QVariantMap m_values;
    std::mutex m_mutex;
    QVariantMap m_unwritten; // guarded by the mutex
    QThreadPool m_writer;    // last, so that it ends first
};

} // namespace ecgait
