package metrics

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

func readYAML[T any](t *testing.T, name string) (value T) {
	t.Helper()
	if err := yaml.Unmarshal(must(os.ReadFile(filepath.Join("deploy", name))), &value); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return value
}

type compose struct {
	Services map[string]struct {
		Command, Ports, Volumes, Secrets []string
		NetworkMode                      string   `yaml:"network_mode"`
		ExtraHosts                       []string `yaml:"extra_hosts"`
		Environment                      map[string]string
	}
}

type prometheusConfig struct {
	Global  map[string]string
	Scrapes []struct {
		Authorization map[string]string
		Static        []struct{ Targets []string } `yaml:"static_configs"`
	} `yaml:"scrape_configs"`
}

// onHost returns the file that the containers see at a path.
func onHost(t *testing.T, path string) string {
	t.Helper()
	for _, service := range readYAML[compose](t, "services.yaml").Services {
		for _, volume := range service.Volumes {
			parts := strings.Split(volume, ":")
			if rest, ok := strings.CutPrefix(path, parts[1]); ok {
				must(os.Stat(filepath.Join("deploy", parts[0], rest)))
				return filepath.Join(parts[0], rest)
			}
		}
	}
	t.Fatalf("nothing is mounted at %s", path)
	return ""
}

func TestComposeStaysOnLoopbackAndReachesTheService(t *testing.T) {
	for _, name := range []string{"compose.yaml", "compose.token.yaml"} {
		services := readYAML[compose](t, name).Services
		prometheus, grafana := services["prometheus"], services["grafana"]
		config := readYAML[prometheusConfig](t, onHost(t, strings.TrimPrefix(prometheus.Command[0], "--config.file=")))
		scrape := config.Scrapes[0]
		host, _, _ := strings.Cut(scrape.Static[0].Targets[0], ":")
		checks := map[string]bool{"scrapes at the step of a history": config.Global["scrape_interval"] == step.String()}
		if host == "127.0.0.1" {
			checks["shares the host's loopback"] = prometheus.NetworkMode == "host" && grafana.NetworkMode == "host"
			checks["listens on loopback"] = slices.Contains(prometheus.Command, "--web.listen-address=127.0.0.1:9090") &&
				grafana.Environment["GF_SERVER_HTTP_ADDR"] == host
			checks["points Grafana at Prometheus"] = grafana.Environment["PROMETHEUS_URL"] == "http://127.0.0.1:9090"
		} else {
			checks["can name the host"] = slices.Contains(prometheus.ExtraHosts, host+":host-gateway")
			checks["has the token"] = scrape.Authorization["credentials_file"] == "/run/secrets/"+prometheus.Secrets[0]
			checks["points Grafana at Prometheus"] = grafana.Environment["PROMETHEUS_URL"] == "http://prometheus:9090"
		}
		for _, port := range slices.Concat(prometheus.Ports, grafana.Ports) {
			checks["publishes "+port+" on loopback"] = strings.HasPrefix(port, "127.0.0.1:")
		}
		for claim, holds := range checks {
			if !holds {
				t.Errorf("it is not true that %s %s", name, claim)
			}
		}
	}
}

func TestGrafanaFindsItsFiles(t *testing.T) {
	const provisioning = "/etc/grafana/provisioning/"
	providers := readYAML[struct {
		Providers []struct{ Options map[string]string }
	}](t, onHost(t, provisioning+"dashboards/spillover.yml")).Providers
	onHost(t, providers[0].Options["path"]+"/resilience.json")
	onHost(t, readYAML[compose](t, "services.yaml").Services["grafana"].Environment["GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH"])
	sources := readYAML[struct {
		Datasources []struct {
			URL  string
			Data map[string]string `yaml:"jsonData"`
		}
	}](t, onHost(t, provisioning+"datasources/prometheus.yml")).Datasources
	if sources[0].URL != "$PROMETHEUS_URL" || sources[0].Data["timeInterval"] != step.String() {
		t.Errorf("the data source is %+v", sources[0])
	}
}
