// Command release builds the archives of a release, with their checksums. Run it in the checkout:
//
//	go run ./cmd/verify/internal/release -out dist
//
// Each archive holds the command, the toolbox, the shell completions and the manual.
package main

import (
	"bytes"
	"crypto/sha256"
	"debug/buildinfo"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/tnverify/tnverify/cmd/internal/files"
)

const everyTarget = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

func main() {
	out := flag.String("out", "", "write into `DIR`")
	targets := flag.String("targets", everyTarget, "the systems, as a `LIST`")
	flag.Parse()
	if err := release(*out, strings.Split(*targets, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(out string, targets []string) (err error) {
	if out == "" {
		return errors.New("name the folder to write: -out DIR")
	}
	stage, err := os.MkdirTemp("", "tnverify-release")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	version, err := stageCommon(stage)
	if err = errors.Join(err, os.MkdirAll(out, 0o777)); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		name, content, err := pack(stage, version, target)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), content, 0o666); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(content), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o666)
}

func run(env []string, program string, args ...string) ([]byte, error) {
	cmd := exec.Command(program, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", program, strings.Join(args, " "), err)
	}
	return output, nil
}

func build(binary string, env ...string) error {
	_, err := run(append(env, "CGO_ENABLED=0"), "go", "build", "-trimpath", "-ldflags=-s -w", "-o", binary, "./cmd/verify")
	return err
}

// stageCommon gathers what every archive holds, most of it from the command itself, and returns its version.
func stageCommon(stage string) (version string, err error) {
	host := filepath.Join(stage, "host.exe")
	if err := build(host); err != nil {
		return "", fmt.Errorf("%w (run this at the top of the checkout)", err)
	}
	info, err := buildinfo.ReadFile(host)
	if err != nil {
		return "", err
	}
	readme, err := os.ReadFile("README.md")
	if err != nil {
		return "", err
	}
	_, err = run(nil, host, "toolbox", "--out", filepath.Join(stage, "toolbox"))
	err = errors.Join(err, os.WriteFile(filepath.Join(stage, "README.md"), readme, 0o666),
		os.CopyFS(filepath.Join(stage, "docs"), os.DirFS("docs")), os.Mkdir(filepath.Join(stage, "completions"), 0o777))
	for shell, name := range map[string]string{
		"bash": "verify.bash", "zsh": "_verify", "fish": "verify.fish", "powershell": "verify.ps1",
	} {
		script, failure := run(nil, host, "completion", shell)
		err = errors.Join(err, failure, os.WriteFile(filepath.Join(stage, "completions", name), script, 0o666))
	}
	return strings.Trim(info.Main.Version, "()"), errors.Join(err, os.Remove(host))
}

// pack returns the name and the content of one archive.
func pack(stage, version, target string) (name string, content []byte, err error) {
	system, processor, _ := strings.Cut(target, "/")
	folder := fmt.Sprintf("tnverify-%s-%s-%s", version, system, processor)
	binary, extension, archive := "verify", ".tar.gz", files.TarGz
	if system == "windows" {
		binary, extension, archive = "verify.exe", ".zip", files.Zip
	}
	if err := build(filepath.Join(stage, binary), "GOOS="+system, "GOARCH="+processor); err != nil {
		return "", nil, err
	}
	members, err := files.Read(os.DirFS(stage), ".")
	for k, m := range members {
		members[k].Executable = m.Name == binary
	}
	if err == nil {
		content, err = archive(folder, members)
	}
	return folder + extension, content, errors.Join(err, os.Remove(filepath.Join(stage, binary)))
}
