#!/usr/bin/env bash
# Starts a plant and three firms on this machine, with mutual TLS. Ctrl-C stops
# them all. Arguments go to the plant, and PORTS=0 takes any free ports.
set -euo pipefail

here=$(dirname "$0")
work=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null; wait; rm -r "$work"' EXIT
trap exit INT TERM

# address N is the loopback address N ports above the first.
address() { echo "127.0.0.1:$((${PORTS:-9464} == 0 ? 0 : ${PORTS:-9464} + $1))"; }

# start NAME ARGUMENT... runs spillover, and waits until it is serving.
start() {
	local name=$1 line
	shift
	mkfifo "$work/$name.out"
	spillover "$@" --cert "$work/$name.pem" >"$work/$name.out" &
	while read -r line; do
		case $line in
		"Nodes join at "*) plant=${line##* } ;;
		"Serving on "*) echo "$name is at ${line##* }" && return ;;
		esac
	done <"$work/$name.out"
	exit 3
}

spillover certs "$work" acme bolt cog >/dev/null
start plant serve "$here/plant.yaml" --listen "$(address 0)" --nodes "$(address 1)" --firms acme,bolt,cog --steps 500 "$@"
next=2
for firm in acme bolt cog; do
	start "$firm" node "$here/$firm.yaml" --join "$plant" --listen "$(address $next)"
	next=$((next + 1))
done
wait
