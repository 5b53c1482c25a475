package main

import (
	"bytes"
	"encoding/json"

	"github.com/grafana/grafana-foundation-sdk/go/common"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
)

var datasource = common.DataSourceRef{Type: new("prometheus"), Uid: new("${datasource}")}

type board struct {
	name, title, description string
	rows                     []row
}

// A row's panels fill lines that are 24 wide.
type row struct {
	title  string
	panels []panel
}

func (b board) render() ([]byte, error) {
	builder := b.frame()
	id := uint32(0)
	for _, r := range b.rows {
		id++
		builder.WithRow(dashboard.NewRowBuilder(r.title).Id(id))
		for _, p := range r.panels {
			id++
			builder.WithPanel(p.builder().Id(id))
		}
	}
	built, err := builder.Build()
	if err != nil {
		return nil, err
	}
	unhide(&built)
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err = encoder.Encode(built)
	return out.Bytes(), err
}

// unhide undoes the SDK's default, which tucks links and annotations into a menu.
func unhide(d *dashboard.Dashboard) { //nolint:staticcheck // See frame.
	for i := range d.Links {
		d.Links[i].Placement = nil
	}
	for i := range d.Annotations.List {
		d.Annotations.List[i].Placement = nil
	}
	for _, p := range d.Panels {
		if p.Panel != nil {
			for i := range p.Panel.FieldConfig.Defaults.Links {
				p.Panel.FieldConfig.Defaults.Links[i].Placement = nil
			}
		}
	}
}

// frame is what all the dashboards share: variables, links and annotations.
func (b board) frame() *dashboard.DashboardBuilder { //nolint:staticcheck // Every Grafana in use provisions this schema; only the newest read its successor.
	const instances = "label_values(spillover_build_info, instance)"
	return dashboard.NewDashboardBuilder(b.title). //nolint:staticcheck // As above.
							Uid("spillover-"+b.name).Description(b.description).Tags([]string{"spillover"}).
							Time("now-15m", "now").Refresh("5s").Timezone("browser").Tooltip(dashboard.DashboardCursorSyncCrosshair).
							WithVariable(dashboard.NewDatasourceVariableBuilder("datasource").Label("Data source").Type("prometheus")).
							WithVariable(dashboard.NewQueryVariableBuilder("instance").Label("Plant").
								Description("A running service, or the name of a backfilled experiment.").
								Datasource(datasource).Query(dashboard.StringOrMap{String: new(instances)}).Definition(instances).
								Refresh(dashboard.VariableRefreshOnTimeRangeChanged).Sort(dashboard.VariableSortAlphabeticalAsc)).
							Link(dashboard.NewDashboardLinkBuilder("Spillover").Type(dashboard.DashboardLinkTypeDashboards).
								Tags([]string{"spillover"}).IncludeVars(true).KeepTime(true)).
							Annotation(annotation("Replans", "Replanned", "blue", "spillover_replans_total").Enable(b.name != "resilience")).
							Annotation(annotation("Lost agents", "An agent was lost for good", "red", "spillover_agents_lost_total").Enable(true))
}

// annotation marks the moments at which a counter rose.
func annotation(name, text, colour, counter string) *dashboard.AnnotationQueryBuilder {
	return dashboard.NewAnnotationQueryBuilder().Name(name).TitleFormat(text).IconColor(colour).Datasource(datasource).
		Step("10s").Expr(ofInstance("sum(" + counter + " - " + counter + " offset $__interval) > 0"))
}

// linkTo opens another dashboard on the same plant and time.
func linkTo(name string) *dashboard.DashboardLinkBuilder {
	return dashboard.NewDashboardLinkBuilder("Open the " + name + " dashboard").Type(dashboard.DashboardLinkTypeLink).
		Url("/d/spillover-" + name + "?${__url_time_range}&${__all_variables}")
}
