bcr_test_module:
  module_path: examples/inventory
  matrix:
    platform: [ubuntu2204, macos_arm64]
    bazel: [7.x, 8.x, 9.x]
  tasks:
    check_example:
      name: Check the example
      platform: ${{ platform }}
      bazel: ${{ bazel }}
      # The module fetches its tools through npm, which the Ubuntu image lacks.
      shell_commands:
        - |
          if command -v npm; then :
          elif command -v apt-get; then sudo apt-get update && sudo apt-get install -y --no-install-recommends npm
          else brew install node
          fi
      build_targets: ["//..."]
