package main

import (
	"log/slog"

	"github.com/spf13/cobra"
)

// logFlags shape the log of a command that runs for long.
type logFlags struct{ format, level string }

func (f *logFlags) add(cmd *cobra.Command) {
	f.format, f.level = "text", "info"
	choiceFlag(cmd, &f.format, "log-format", "form of the log on standard error", "text", "json")
	choiceFlag(cmd, &f.level, "log-level", "the least that is logged", "debug", "info", "warn", "error")
}

func (f *logFlags) logger(cmd *cobra.Command) *slog.Logger {
	levels := map[string]slog.Level{"debug": slog.LevelDebug, "info": slog.LevelInfo, "warn": slog.LevelWarn, "error": slog.LevelError}
	opts := &slog.HandlerOptions{Level: levels[f.level]}
	if f.format == "json" {
		return slog.New(slog.NewJSONHandler(cmd.ErrOrStderr(), opts))
	}
	return slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), opts))
}
