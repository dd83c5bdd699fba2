# From the repository's root: docker build -f deploy/Dockerfile -t goteval .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY . .
RUN dotnet publish src/Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# The base image's unprivileged user, by number so that Kubernetes can verify runAsNonRoot.
USER 1654
WORKDIR /home/app
EXPOSE 8080 11111 30000
ENTRYPOINT ["/app/goteval"]
CMD ["serve", "--cluster", "--address", "auto", "--urls", "http://0.0.0.0:8080"]
