package main

import (
	"github.com/grafana/grafana-foundation-sdk/go/barchart"
	"github.com/grafana/grafana-foundation-sdk/go/common"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/stat"
	"github.com/grafana/grafana-foundation-sdk/go/statetimeline"
	"github.com/grafana/grafana-foundation-sdk/go/table"
	"github.com/grafana/grafana-foundation-sdk/go/timeseries"
	"github.com/grafana/grafana-foundation-sdk/go/units"
)

// The SDK's defaults hide the legend and leave the tooltip's settings empty.
var (
	legend  = common.VizLegendOptions{ShowLegend: true, DisplayMode: common.LegendDisplayModeList, Placement: common.LegendPlacementBottom, Calcs: []string{}}
	tooltip = common.VizTooltipOptions{Mode: common.TooltipDisplayModeMulti, Sort: common.SortOrderDescending}
)

func colourBy(mode dashboard.FieldColorModeId) *dashboard.FieldColorBuilder {
	return dashboard.NewFieldColorBuilder().Mode(mode)
}

// figure is one number, as of the end of the time range. A query over the range
// would go on showing the last value of a plant that has died.
func figure(p panel, b *dashboard.PanelBuilder) queryMode {
	options := stat.NewOptions()
	options.GraphMode, options.Orientation = common.BigValueGraphModeNone, common.VizOrientationAuto
	options.ReduceOptions.Calcs = []string{"lastNotNull"}
	if len(p.states) > 0 {
		options.ColorMode = common.BigValueColorModeBackground
	}
	if p.unit == units.PercentUnit {
		b.Decimals(2)
	}
	b.Type("stat").Height(4).Options(options).ColorScheme(colourBy(dashboard.FieldColorModeIdThresholds))
	return atEnd
}

// steps suits figures that hold until the next plan.
func steps(p panel, b *dashboard.PanelBuilder) queryMode {
	return graph(p, b, timeseries.FieldConfig{LineInterpolation: new(common.LineInterpolationStepAfter)})
}

// stacked suits parts of a whole.
func stacked(p panel, b *dashboard.PanelBuilder) queryMode {
	return graph(p, b, timeseries.FieldConfig{
		LineInterpolation: new(common.LineInterpolationStepAfter), FillOpacity: new(50.0), AxisSoftMin: new(0.0),
		Stacking: &common.StackingConfig{Mode: new(common.StackingModeNormal), Group: new("A")},
	})
}

func lines(p panel, b *dashboard.PanelBuilder) queryMode {
	return graph(p, b, timeseries.FieldConfig{FillOpacity: new(10.0), AxisSoftMin: new(0.0)})
}

// dots suits figures that exist only while something happens.
func dots(p panel, b *dashboard.PanelBuilder) queryMode {
	return graph(p, b, timeseries.FieldConfig{DrawStyle: new(common.GraphDrawStylePoints), PointSize: new(5.0), AxisSoftMin: new(0.0)})
}

func graph(p panel, b *dashboard.PanelBuilder, style timeseries.FieldConfig) queryMode {
	if style.DrawStyle == nil {
		style.DrawStyle, style.ShowPoints = new(common.GraphDrawStyleLine), new(common.VisibilityModeNever)
	}
	if len(p.levels) > 0 {
		style.ThresholdsStyle = &common.GraphThresholdsStyleConfig{Mode: common.GraphThresholdsStyleModeDashed}
	}
	b.Type("timeseries").Options(timeseries.Options{Legend: legend, Tooltip: tooltip}).Custom(style).
		ColorScheme(colourBy(dashboard.FieldColorModeIdPaletteClassic))
	return overTime
}

// timeline is a band for each series, coloured by the panel's states.
func timeline(_ panel, b *dashboard.PanelBuilder) queryMode {
	options := statetimeline.NewOptions()
	options.Legend, options.Tooltip = legend, common.VizTooltipOptions{Mode: common.TooltipDisplayModeSingle, Sort: common.SortOrderNone}
	// Colouring by thresholds would merge the states into one band.
	b.Type("state-timeline").Options(options).Custom(statetimeline.FieldConfig{FillOpacity: new(uint32(80))}).
		ColorScheme(colourBy(dashboard.FieldColorModeIdPaletteClassic))
	return overTime
}

// byPeriod is a stack of bars for each period. Labels are text, in which 10
// comes before 2, so they are sorted as numbers and then turned back.
func byPeriod(p panel, b *dashboard.PanelBuilder) queryMode {
	options := barchart.NewOptions()
	options.XField, options.Orientation, options.Stacking = new("period"), common.VizOrientationVertical, common.StackingModeNormal
	options.ShowValue, options.XTickLabelSpacing = common.VisibilityModeNever, new(int32(100))
	options.Legend, options.Tooltip = legend, tooltip
	convert := func(to string) dashboard.DataTransformerConfig {
		return transform("convertFieldType", object{"conversions": []object{{"targetField": "period", "destinationType": to}}})
	}
	b.Type("barchart").Options(options).Custom(barchart.FieldConfig{FillOpacity: new(int32(85)), LineWidth: new(int32(0))}).
		ColorScheme(colourBy(dashboard.FieldColorModeIdPaletteClassic)).
		Transformations(append(p.columns(), convert("number"), transform("sortBy", object{"sort": []object{{"field": "period"}}}), convert("string")))
	return asTable
}

// shares is a table of ratios, sorted by its first query.
func shares(p panel, b *dashboard.PanelBuilder) queryMode {
	options := table.NewOptions()
	options.Footer, options.SortBy = nil, []common.TableSortByFieldState{{DisplayName: p.queries[0].legend, Desc: new(true)}}
	b.Type("table").Options(options).Decimals(1).Transformations(p.columns())
	return asTable
}

type object = map[string]any

func transform(id string, options object) dashboard.DataTransformerConfig {
	return dashboard.DataTransformerConfig{Id: id, Options: options}
}

// columns joins the queries' tables, and heads each column with its legend.
func (p panel) columns() []dashboard.DataTransformerConfig {
	names := object{}
	for i, q := range p.queries {
		names["Value #"+refID(i)] = q.legend
	}
	if len(p.queries) == 1 {
		names["Value"] = p.queries[0].legend
	}
	return []dashboard.DataTransformerConfig{
		transform("merge", object{}),
		transform("organize", object{"excludeByName": object{"Time": true}, "renameByName": names}),
	}
}
