package app

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// reservedHeap is the least that Go has set aside for the heap when a program starts.
const reservedHeap = 4 << 20

// allowedMemory is the least of what the machine, the cgroup and the ulimits allow.
func allowedMemory() uint64 {
	root := os.DirFS("/")
	allowed := cgroupMemory(root)
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil {
		allowed = min(allowed, uint64(machine.Totalram)*uint64(machine.Unit))
	}
	// A ulimit counts address space, of which Go has reserved much already.
	pages := numbersIn(root, "proc/self/statm")
	for resource, field := range map[int]int{syscall.RLIMIT_AS: 0, syscall.RLIMIT_DATA: 5} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil && field < len(pages) {
			taken := pages[field] * uint64(os.Getpagesize())
			allowed = min(allowed, max(limit.Cur-min(taken, limit.Cur), reservedHeap))
		}
	}
	return allowed
}

// cgroupMemory is the lowest limit of the process's cgroup and of those above it, in version 1 or 2.
func cgroupMemory(root fs.FS) uint64 {
	allowed := uint64(math.MaxUint64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		mount, file := "sys/fs/cgroup", "memory.max"
		if strings.Contains(controllers, "memory") {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if controllers != "" {
			continue
		}
		// In a container, the group may be mounted as the root.
		for group = path.Join("/", group); ; group = path.Dir(group) {
			for _, limit := range numbersIn(root, path.Join(mount, group, file)) {
				allowed = min(allowed, limit)
			}
			if group == "/" {
				break
			}
		}
	}
	return allowed
}

// numbersIn returns the numbers in a file. There are none if it is missing, or if it says "max".
func numbersIn(root fs.FS, name string) (numbers []uint64) {
	data, _ := fs.ReadFile(root, name)
	for field := range strings.FieldsSeq(string(data)) {
		if n, err := strconv.ParseUint(field, 10, 64); err == nil {
			numbers = append(numbers, n)
		}
	}
	return numbers
}
