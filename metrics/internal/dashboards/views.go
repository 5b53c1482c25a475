package main

import (
	"slices"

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

// byPeriod is a stack of bars for each period.
func byPeriod(p panel, b *dashboard.PanelBuilder) queryMode {
	options := barchart.NewOptions()
	options.XField, options.Orientation, options.Stacking = new("period"), common.VizOrientationVertical, common.StackingModeNormal
	options.ShowValue, options.XTickLabelSpacing = common.VisibilityModeNever, new(int32(100))
	options.Legend, options.Tooltip = legend, tooltip
	b.Type("barchart").Options(options).Custom(barchart.FieldConfig{FillOpacity: new(int32(85)), LineWidth: new(int32(0))}).
		ColorScheme(colourBy(dashboard.FieldColorModeIdPaletteClassic)).
		Transformations(append(p.columns(), inOrderOfPeriod()...))
	return asTable
}

// inOrderOfPeriod sorts the labels as numbers and turns them back, since as text 10 comes before 2.
func inOrderOfPeriod() []dashboard.DataTransformerConfig {
	convert := func(to string) dashboard.DataTransformerConfig {
		return transform("convertFieldType", object{"conversions": []object{{"targetField": "period", "destinationType": to}}})
	}
	return []dashboard.DataTransformerConfig{convert("number"), sortBy("period"), convert("string")}
}

func sortBy(field string) dashboard.DataTransformerConfig {
	return transform("sortBy", object{"sort": []object{{"field": field}}})
}

// heatMap is a table of its first query by resource and period, with rows in the order of its second.
// Grafana's own heat map has time for its columns.
func heatMap(p panel, b *dashboard.PanelBuilder) queryMode {
	options := table.NewOptions()
	options.Footer = nil
	matrix := transform("groupingToMatrix", object{"rowField": "resource", "columnField": "period", "valueField": p.queries[0].legend, "emptyValue": "null"})
	// A resource with neither capacity nor load gives 0/0.
	shut := dashboard.SpecialValueMap{Type: dashboard.MappingTypeSpecialValue, Options: dashboard.DashboardSpecialValueMapOptions{
		Match: dashboard.SpecialValueMatchNaN, Result: dashboard.ValueMappingResult{Text: new("shut"), Color: new("#80808040")},
	}}
	b.Type("table").Height(12).Options(options).ColorScheme(colourBy(dashboard.FieldColorModeIdThresholds)).
		Mappings([]dashboard.ValueMapping{{SpecialValueMap: &shut}}).
		OverrideByRegexp(`^\d+$`, []dashboard.DynamicConfigValue{
			{Id: "custom.cellOptions", Value: object{"type": "color-background", "mode": "basic"}},
			{Id: "custom.minWidth", Value: 64}, {Id: "custom.align", Value: "center"},
		}).
		Transformations(slices.Concat(p.columns(), inOrderOfPeriod(), []dashboard.DataTransformerConfig{sortBy(p.queries[1].legend), matrix}))
	if p.unit == units.PercentUnit {
		b.Decimals(0)
	}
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
