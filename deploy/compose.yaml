# Three silos and the Azure Storage emulator on one machine. See docs/cluster.md.
x-goteval: &goteval
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment:
    # The emulator's published key, which is no secret.
    GOTEVAL_STORAGE: "DefaultEndpointsProtocol=http;AccountName=devstoreaccount1;AccountKey=Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==;BlobEndpoint=http://azurite:10000/devstoreaccount1;TableEndpoint=http://azurite:10002/devstoreaccount1"
    GOTEVAL_API_KEY: "${GOTEVAL_API_KEY:?Set GOTEVAL_API_KEY to a long random text}"
  depends_on: [azurite]
  cap_drop: [ALL]

x-silo: &silo
  <<: *goteval
  command: [serve, --cluster, --address, auto, --silo-port, "11111", --gateway-port, "30000", --urls, "http://0.0.0.0:8080"]
  # A silo that its peers have declared dead exits, and rejoins as a new member.
  restart: unless-stopped
  stop_grace_period: 45s
  healthcheck:
    # The image has no curl.
    test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q '^HTTP/1.1 200' <&3"]
    interval: 10s
    start_period: 60s

services:
  azurite:
    image: mcr.microsoft.com/azure-storage/azurite:3.35.0
    command: [azurite, --blobHost, 0.0.0.0, --tableHost, 0.0.0.0, --location, /data, --skipApiVersionCheck, --disableProductStyleUrl, --disableTelemetry, --silent]
    restart: unless-stopped
    volumes: ["storage:/data"]

  silo-1:
    <<: *silo
    ports: ["127.0.0.1:8080:8080"]
  silo-2: *silo
  silo-3: *silo

  # The command line, inside the network where the gateways can be reached. It sees the folder that Compose is run from.
  client:
    <<: *goteval
    profiles: [client]
    command: [runs, --cluster]
    working_dir: /work
    volumes: ["${PWD}:/work"]

volumes:
  storage:
