// Command dashboards writes the Grafana dashboards into a folder. Run it with
// "go generate ./metrics".
package main

import (
	"log"
	"os"
	"path/filepath"
)

var boards = []board{planBoard, resilienceBoard, replanningBoard}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: dashboards FOLDER")
	}
	for _, b := range boards {
		data, err := b.render()
		if err == nil {
			err = os.WriteFile(filepath.Join(os.Args[1], b.name+".json"), data, 0o644)
		}
		if err != nil {
			log.Fatalf("%s: %v", b.name, err)
		}
	}
}
